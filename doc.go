// Package voltplan plans the batteries of electric aviation. It has one function
// for each job of the voltplan command: options in, a typed result out. Package
// report shows a result as text, a page and tables, and saves it to a folder.
//
// # Options
//
// The zero value of an option is the command's default. An option whose default
// is not zero is a pointer, so that zero can still be asked for:
//
//	voltplan.TowSizeOptions{Effort: new(2.0)}
//
// WithDefaults fills those in, to be read or changed in place. A job never
// changes its options.
//
// # Results
//
// A result's JSON is what the command prints under --json. Its fields without a
// JSON key hold the whole plan, in the types of the packages below. Every result
// carries its warnings, as [Remarks].
//
// # Errors
//
// Bad input is a [*notice.Error], or wraps [io/fs.ErrNotExist]. An error wraps
// [plan.ErrInfeasible] where no plan exists, and [plan.ErrViolation] where a plan
// fails its check.
package voltplan
