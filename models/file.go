package models

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/family"
)

// A model file is one line, "voltplan-model VERSION sha256:DIGEST", and then
// the model as JSON, of which DIGEST is the checksum. Version 2 has the fade
// model, alone and in auto's blend, two-stage, end-to-end and the real pricing.
// Any other model is written as version 1.
const (
	fileMagic   = "voltplan-model"
	fileVersion = 2
	maxFileSize = 256 << 20
)

// Write writes the model's file.
func (m *Model) Write(w io.Writer) error {
	body, err := json.Marshal(m)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s %d sha256:%x\n%s\n", fileMagic, m.version(), sha256.Sum256(body), body)
	return err
}

// version is the oldest that can hold the model.
func (m *Model) version() int {
	if p, ok := m.Predictor.(family.Versioned); ok {
		return p.FileVersion()
	}
	if m.Stakes != nil && m.Stakes.Pricing != "" {
		return 2
	}
	return 1
}

// Load reads a model's file. One that is damaged, or newer than this package,
// is refused with a [*data.Error] that gives the reason.
func Load(path string) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, &data.Error{File: path, Cause: err.Error()}
	}
	model, err := decode(content)
	if err != nil {
		return nil, &data.Error{File: path, Cause: err.Error()}
	}
	return model, nil
}

// Decode reads the content of a model's file.
func Decode(content []byte) (*Model, error) { return decode(content) }

func decode(content []byte) (*Model, error) {
	header, body, _ := bytes.Cut(content, []byte("\n"))
	body = bytes.TrimSpace(body)
	var version int
	if _, err := fmt.Sscanf(string(header[:min(len(header), 32)]), fileMagic+" %d", &version); err != nil || version < 1 {
		return nil, errors.New(`not a voltplan model file; "voltplan train" makes one`)
	}
	switch {
	case version > fileVersion:
		return nil, fmt.Errorf("the model file has version %d, newer than this voltplan reads (%d); upgrade voltplan", version, fileVersion)
	case len(content) > maxFileSize:
		return nil, fmt.Errorf("the model file is larger than the limit of %d MB", maxFileSize>>20)
	case !bytes.HasSuffix(bytes.TrimSpace(header), fmt.Appendf(nil, " sha256:%x", sha256.Sum256(body))):
		return nil, errors.New("the model file is damaged: its checksum does not match; copy or train it again")
	}
	model, err := decodeBody(body, version)
	if err != nil {
		return nil, fmt.Errorf("the model file is damaged: %w", err)
	}
	return model, nil
}

func decodeBody(body []byte, version int) (*Model, error) {
	var head struct {
		Kind      Kind
		Companion json.RawMessage
	}
	if err := json.Unmarshal(body, &head); err != nil {
		return nil, err
	}
	if head.Kind.Family() == nil {
		return nil, fmt.Errorf("its kind, %q, is unknown", head.Kind)
	}
	m := &Model{Predictor: head.Kind.Family().Empty(string(head.Kind), version)}
	if head.Companion != nil {
		companion := Kind(head.Kind.Traits().Companion)
		if companion == "" {
			return nil, errors.New("it has a companion, which its kind does not take")
		}
		var err error
		if m.Companion, err = decodeBody(head.Companion, version); err != nil {
			return nil, fmt.Errorf("its companion: %w", err)
		}
		if m.Companion.Kind != companion {
			return nil, fmt.Errorf("its companion is no %s model", companion)
		}
	}
	// The outer field takes the companion, so that it is not read again.
	whole := struct {
		*Model
		Companion json.RawMessage `json:"companion"`
	}{Model: m}
	if err := json.Unmarshal(body, &whole); err != nil {
		return nil, err
	}
	if m.Predictor == nil || len(m.Training.Cells) == 0 || m.Kind.Traits().Gives.HasStakes() != (m.Stakes != nil) {
		return nil, errors.New("a part of it is missing")
	}
	if m.Stakes != nil {
		if err := m.Stakes.Validate(); err != nil {
			return nil, err
		}
	}
	err := errors.Join(m.EndOfLife.Validate(), m.Predictor.Validate(m.Features))
	if p, ok := m.Predictor.(family.Bound); ok {
		err = errors.Join(err, p.Answers(string(m.Kind), m.Stakes))
	}
	return m, err
}
