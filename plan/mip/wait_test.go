package mip

import (
	"context"
	"testing"
	"time"
)

func TestASolveThatIgnoresCancellingIsLeftBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stuck := func() (Result, error) {
		<-t.Context().Done()
		return Result{Status: Optimal}, nil
	}
	if got, err := waitFor(ctx, time.Millisecond, stuck); got.Status != Stopped || got.Values != nil || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	prompt := func() (Result, error) { return Result{Status: Stopped, Values: []float64{1}}, nil }
	if got, err := waitFor(ctx, time.Hour, prompt); got.Values == nil || err != nil {
		t.Errorf("a solve that stopped in time lost its solution: %+v, %v", got, err)
	}
}
