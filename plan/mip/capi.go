package mip

import (
	"encoding/binary"
	"fmt"

	"github.com/ebitengine/purego"
)

// Values of HiGHS's enumerations, from highs_c_api.h.
const (
	callFailed       = -1
	solutionFeasible = 2

	modelOptimal               = 7
	modelInfeasible            = 8
	modelUnboundedOrInfeasible = 9
	modelUnbounded             = 10
	modelTimeLimit             = 13
	modelIterationLimit        = 14
	modelSolutionLimit         = 16
	modelInterrupt             = 17

	callbackSimplexInterrupt = 1
	callbackIPMInterrupt     = 2
	callbackMIPInterrupt     = 6
)

// api is the part of HiGHS's C interface that we call.
//
// A HighsInt has 32 or 64 bits, depending on the build. Single ones travel in
// registers, where either width reads the same; arrays go through ints.
type api struct {
	intBytes int

	version        func() string
	create         func() uintptr
	destroy        func(h uintptr)
	sizeofInt      func(h uintptr) int32
	setBool        func(h uintptr, option string, value int) int32
	setInt         func(h uintptr, option string, value int) int32
	setDouble      func(h uintptr, option string, value float64) int32
	addCols        func(h uintptr, n int, cost, lower, upper []float64, entries int, starts, rows []byte, values []float64) int32
	addRows        func(h uintptr, n int, lower, upper []float64, entries int, starts, columns []byte, values []float64) int32
	setIntegrality func(h uintptr, from, to int, integrality []byte) int32
	setOffset      func(h uintptr, offset float64) int32
	setSolution    func(h uintptr, values, rowValues, columnDuals, rowDuals []float64) int32
	setCallback    func(h, callback, userData uintptr) int32
	startCallback  func(h uintptr, kind int) int32
	run            func(h uintptr) int32
	modelStatus    func(h uintptr) int32
	getSolution    func(h uintptr, values, columnDuals, rowValues, rowDuals []float64) int32
	getIntInfo     func(h uintptr, info string, value *int64) int32
	getDoubleInfo  func(h uintptr, info string, value *float64) int32
}

// bind loads the library at path and looks up its functions.
func bind(path string) (*api, error) {
	library, err := openLibrary(path)
	if err != nil {
		return nil, err
	}
	a := new(api)
	for _, f := range []struct {
		name   string
		target any
	}{
		{"Highs_version", &a.version},
		{"Highs_create", &a.create},
		{"Highs_destroy", &a.destroy},
		{"Highs_getSizeofHighsInt", &a.sizeofInt},
		{"Highs_setBoolOptionValue", &a.setBool},
		{"Highs_setIntOptionValue", &a.setInt},
		{"Highs_setDoubleOptionValue", &a.setDouble},
		{"Highs_addCols", &a.addCols},
		{"Highs_addRows", &a.addRows},
		{"Highs_changeColsIntegralityByRange", &a.setIntegrality},
		{"Highs_changeObjectiveOffset", &a.setOffset},
		{"Highs_setSolution", &a.setSolution},
		{"Highs_setCallback", &a.setCallback},
		{"Highs_startCallback", &a.startCallback},
		{"Highs_run", &a.run},
		{"Highs_getModelStatus", &a.modelStatus},
		{"Highs_getSolution", &a.getSolution},
		{"Highs_getIntInfoValue", &a.getIntInfo},
		{"Highs_getDoubleInfoValue", &a.getDoubleInfo},
	} {
		address, err := findSymbol(library, f.name)
		if err != nil {
			return nil, fmt.Errorf("%s lacks %s, so it is not HiGHS or too old", path, f.name)
		}
		purego.RegisterFunc(f.target, address)
	}
	a.intBytes = int(a.sizeofInt(0)) // it does not look at the instance
	return a, nil
}

// ints lays values out as an array of HighsInt.
func (a *api) ints(values []int) []byte {
	packed := make([]byte, 0, len(values)*a.intBytes)
	for _, v := range values {
		if a.intBytes == 8 {
			packed = binary.NativeEndian.AppendUint64(packed, uint64(v))
		} else {
			packed = binary.NativeEndian.AppendUint32(packed, uint32(v))
		}
	}
	return packed
}
