package parallel

import "testing"

func TestProgressCountsUpInOrder(t *testing.T) {
	const jobs = 500
	last := 0
	progress := func(done, total int) {
		if done != last+1 || total != jobs {
			t.Errorf("%d of %d follows %d", done, total, last)
		}
		last = done
	}
	squares, err := MapProgress(t.Context(), jobs, progress, func(i int) (int, error) { return i * i, nil })
	if err != nil || last != jobs || squares[20] != 400 {
		t.Errorf("the count ends at %d, with the error %v", last, err)
	}
}
