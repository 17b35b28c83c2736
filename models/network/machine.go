package network

import (
	"reflect"

	"gorgonia.org/gorgonia"
)

// compile returns a function that runs the graph once on Gorgonia's tape machine.
//
// The machine's RunAll locks its thread and then hands the work to another,
// which costs a third of a training step. Its Run stays on the caller's
// goroutine, but takes the instructions, which the machine does not hand out.
// RunAll remains for a Gorgonia that keeps them elsewhere.
func compile(expression *gorgonia.ExprGraph) func() error {
	machine := gorgonia.NewTapeMachine(expression)
	if run, ok := onInstructions(machine.Run, machine.Prog()); ok {
		return run
	}
	return func() error {
		machine.Reset()
		return machine.RunAll()
	}
}

// onInstructions binds run to the instructions of a compiled program.
func onInstructions[Instructions any](run func(Instructions) error, program any) (func() error, bool) {
	field := reflect.ValueOf(program).Elem().FieldByName("instructions")
	if !field.IsValid() || field.Type() != reflect.TypeFor[Instructions]() {
		return nil, false
	}
	instructions := *(*Instructions)(field.Addr().UnsafePointer())
	return func() error { return run(instructions) }, true
}
