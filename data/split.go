package data

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/internal/spool"
)

// Share is the rows of some tables that have one value in a column.
type Share struct {
	Value string
	// Files are those with such a row.
	Files []string
	// Options keep just those rows, by a condition of [Options.Where].
	Options Options
}

// Split finds the values of a column in some tables, in order of appearance, and
// sorts the rows by them on the way. Until Close, opening a table with a share's
// options then reads no other share's rows. Only a workbook, or typed columns of
// more than [MaxTableValues], are read through again.
type Split struct {
	Column string
	// Admit may refuse a value that has not been seen before.
	Admit  func(value string) error
	Shares []Share

	byText map[string]int // the shares, by every spelling of their values
	spool  spool.Spool
}

// Add reads a table, as [Open] would.
func (p *Split) Add(ctx context.Context, path string, options Options, wanted ...string) error {
	s, err := Open(path, options, wanted...)
	if err != nil {
		return err
	}
	return cmp.Or(p.sort(ctx, s, options), s.Err(), s.Close())
}

// Close frees the sorted rows.
func (p *Split) Close() error { return p.spool.Close() }

func (p *Split) sort(ctx context.Context, s *Scanner, options Options) error {
	table, column := hold(s, &p.spool), slices.Index(s.Names, p.Column)
	var own []*heldRows // by share
	for rows := 0; s.Next(); rows++ {
		if rows%recordRows == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		i, err := p.shareOf(s.Text(column), options)
		if err != nil {
			return &Error{File: s.File, Line: s.row, Column: p.Column, Cause: err.Error()}
		}
		for len(own) <= i {
			own = append(own, nil)
		}
		if own[i] == nil {
			own[i], p.Shares[i].Files = &heldRows{table: table}, append(p.Shares[i].Files, s.File)
			if table != nil {
				p.Shares[i].Options.held[s.File] = own[i]
			}
		}
		if table != nil {
			own[i].add(s)
		}
	}
	if table != nil {
		table.finish(s)
	}
	return nil
}

func (p *Split) shareOf(text string, options Options) (int, error) {
	if i, known := p.byText[text]; known {
		return i, nil
	}
	i := slices.IndexFunc(p.Shares, func(s Share) bool { return SameValue(s.Value, text) })
	if i < 0 {
		if err := p.Admit(text); err != nil {
			return 0, err
		}
		value := PlainName(text)
		options.Where = append(slices.DeleteFunc(slices.Clone(options.Where), func(condition string) bool {
			name, _, _ := strings.Cut(condition, "=")
			return Key(name) == Key(p.Column)
		}), p.Column+"="+value)
		options.held = map[string]*heldRows{}
		i, p.Shares = len(p.Shares), append(p.Shares, Share{Value: value, Options: options})
	}
	if p.byText == nil {
		p.byText = map[string]int{}
	}
	p.byText[strings.Clone(text)] = i
	return i, nil
}

// unread is a scanner like s, which has not begun, with nothing that it could change in s.
func (s *Scanner) unread() *Scanner {
	c := &Scanner{Header: s.Header, skipTo: s.skipTo, usual: s.usual}
	c.Warnings, c.codes = slices.Clone(s.Warnings), maps.Clone(s.codes)
	return c
}
