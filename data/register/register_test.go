package register

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var kills = flag.Int("kills", 20, "how often a writer is killed")

const entrySize = 40

// writeEntries enters entries of entrySize events, and prints the last id of each once it is confirmed.
func writeEntries(path string, entries int) error {
	r, err := Create(path)
	for i := 0; err == nil && i < entries; i++ {
		var last Event
		err = r.Update(context.Background(), func(tx *Tx) (err error) {
			for j := 0; err == nil && j < entrySize; j++ {
				last, err = tx.Add(Event{Kind: Flown, Battery: fmt.Sprint(j), Cycles: &j, Detail: Detail{Note: strings.Repeat("x", 500)}})
			}
			return err
		})
		if err == nil {
			fmt.Println(last.ID)
		}
	}
	return err
}

func TestMain(m *testing.M) {
	if path := os.Getenv("REGISTER_TO_WRITE"); path != "" {
		var entries int
		_, _ = fmt.Sscan(os.Getenv("ENTRIES"), &entries)
		if err := writeEntries(path, entries); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	os.Exit(m.Run())
}

// writer starts another process that writes, through a shell line if one is given.
func writer(t *testing.T, path string, entries int, shell string) (*exec.Cmd, *bufio.Scanner, *strings.Builder) {
	cmd, stderr := exec.Command(os.Args[0]), &strings.Builder{}
	if shell != "" {
		cmd = exec.Command("sh", "-c", shell+`; exec "$0"`, os.Args[0])
	}
	cmd.Env, cmd.Stderr = append(os.Environ(), "REGISTER_TO_WRITE="+path, fmt.Sprint("ENTRIES=", entries)), stderr
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	return cmd, bufio.NewScanner(stdout), stderr
}

func lastConfirmed(lines *bufio.Scanner) (id int64) {
	for lines.Scan() {
		_, _ = fmt.Sscan(lines.Text(), &id)
	}
	return id
}

// checkWhole returns the number of events, which are to be whole entries in a sound file.
func checkWhole(t *testing.T, path string, confirmed int64) (events int64) {
	t.Helper()
	r, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var sound string
	var partial int
	err = r.db.QueryRow(`SELECT count(*), (SELECT * FROM pragma_quick_check), (SELECT count(*) FROM (SELECT 1 FROM events GROUP BY entry HAVING count(*) != ?)) FROM events`, entrySize).Scan(&events, &sound, &partial)
	if err != nil || sound != "ok" || partial > 0 || events < confirmed {
		t.Fatalf("%d events of %d confirmed, with %d partial entries; the file is %q (error %v)", events, confirmed, partial, sound, err)
	}
	return events
}

func TestAKilledWriterLosesNothingAndLeavesNoHalf(t *testing.T) {
	path, rng := filepath.Join(t.TempDir(), "a #1?.db"), rand.New(rand.NewPCG(1, 1))
	for range *kills {
		cmd, lines, _ := writer(t, path, 1000, "")
		lines.Scan()
		time.Sleep(time.Duration(rng.IntN(8000)) * time.Microsecond)
		if err := cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		confirmed := lastConfirmed(lines)
		_ = cmd.Wait()
		checkWhole(t, path, confirmed)
	}
}

func TestTwoWritersTakeTurns(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fleet.db")
	one, oneLines, oneErr := writer(t, path, 15, "")
	other, otherLines, otherErr := writer(t, path, 15, "")
	confirmed := max(lastConfirmed(oneLines), lastConfirmed(otherLines))
	if one.Wait() != nil || other.Wait() != nil || checkWhole(t, path, confirmed) != 30*entrySize {
		t.Errorf("they confirm %d events, and say %q and %q", confirmed, oneErr, otherErr)
	}
}

func TestAFullDiskEntersNothing(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("a shell is needed to limit the size of files")
	}
	path := filepath.Join(t.TempDir(), "fleet.db")
	cmd, lines, stderr := writer(t, path, 1000, "trap '' XFSZ; ulimit -f 500")
	confirmed := lastConfirmed(lines)
	if cmd.Wait() == nil || !strings.Contains(stderr.String(), "the disk is full") || confirmed == 0 || checkWhole(t, path, confirmed) != confirmed {
		t.Errorf("it confirms %d events, and says %q", confirmed, stderr)
	}
}

func TestEventsCanOnlyBeAddedAndNewerFilesAreRefused(t *testing.T) {
	r, err := Create(filepath.Join(t.TempDir(), "fleet.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	add := func(tx *Tx) error {
		_, err := tx.Add(Event{Kind: Flown})
		return err
	}
	if err := r.Update(t.Context(), add); err != nil {
		t.Fatal(err)
	}
	for _, statement := range []string{"DELETE FROM events", "UPDATE events SET who = 'x'"} {
		if _, err := r.db.Exec(statement); err == nil {
			t.Errorf("%s is allowed", statement)
		}
	}
	if _, err := r.db.Exec("PRAGMA user_version = 2"); err != nil {
		t.Fatal(err)
	}
	if err := r.Update(t.Context(), add); err == nil || !strings.Contains(err.Error(), "newer than this voltplan") {
		t.Errorf("a newer register gives the error %v", err)
	}
}

func TestStockFollowsDeliveriesAndInstallations(t *testing.T) {
	day := func(d int) time.Time { return time.Date(2027, 1, d, 0, 0, 0, 0, time.UTC) }
	calendar := func(d int, rows ...Arrangement) Event {
		return Event{Kind: Arranged, Date: day(d), Detail: Detail{Whole: true, Calendar: rows}}
	}
	install := func(d int, name string) Event {
		return Event{Kind: Installed, Date: day(d), Battery: name, Detail: Detail{Count: 1}}
	}
	three, four := Arrangement{Kind: Spares, Count: 3}, Arrangement{Kind: Spares, From: day(7), Count: 4}
	s := &State{Batteries: map[string]*Battery{}}
	for i, c := range []struct {
		Event
		stock, due int
	}{
		{calendar(1, three, four), 3, 1},
		{install(2, "A"), 2, 1},
		{calendar(3, three, four, Arrangement{Kind: Slots}), 2, 1}, // the row was left in
		{install(8, "B"), 5, 0},
		{calendar(9, three, four), 5, 0},
		{calendar(10, Arrangement{Kind: Spares, Count: 6}), 6, 0},
		{Event{Kind: Delivered, Date: day(20), Detail: Detail{Count: 2}}, 6, 1},
	} {
		s.Apply(c.Event)
		if s.Stock != c.stock || len(s.Due) != c.due {
			t.Errorf("after event %d the stock is %d with %v due, want %d", i, s.Stock, s.Due, c.stock)
		}
	}
}
