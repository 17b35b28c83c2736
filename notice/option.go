package notice

import "regexp"

// optionName matches the name of a field, or of a function with its package.
var optionName = regexp.MustCompile("`([a-z]+\\.)?[A-Z][A-Za-z0-9]*`")

// Speller gives a front end's own name for an option, such as a flag for a
// field. It returns "" for an option that it does not have.
type Speller func(option string) string

// Spell returns a message with its options named as the speller names them.
// Those that it does not have, and all under a nil speller, stay as they are.
func Spell(message string, speller Speller) string {
	if speller == nil {
		return message
	}
	return optionName.ReplaceAllStringFunc(message, func(quoted string) string {
		if name := speller(quoted[1 : len(quoted)-1]); name != "" {
			return name
		}
		return quoted
	})
}
