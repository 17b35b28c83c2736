package parallel

import (
	"fmt"
	"slices"
	"testing"
)

func TestMapKeepsOrderAndReportsTheFirstError(t *testing.T) {
	squares, err := Map(t.Context(), 5, func(i int) (int, error) { return i * i, nil })
	if err != nil || !slices.Equal(squares, []int{0, 1, 4, 9, 16}) {
		t.Errorf("results %v, error %v", squares, err)
	}
	_, err = Map(t.Context(), 1000, func(i int) (int, error) {
		if i >= 300 {
			return 0, fmt.Errorf("job %d", i)
		}
		return i, nil
	})
	if err == nil || err.Error() != "job 300" {
		t.Errorf("error %v, want that of job 300", err)
	}
}
