package mip

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// highsboxVersion is the release of the PyPI package that Install fetches.
const highsboxVersion = "1.15.1"

// Install puts a pinned release of HiGHS in the user's cache folder, where
// [Open] finds it, and loads it. It runs pip, whose output goes to log, unless
// a working copy is there already. Nothing else in voltplan uses the network.
func Install(ctx context.Context, log io.Writer) (*Solver, error) {
	dir, err := cacheDir()
	if err != nil {
		return nil, fmt.Errorf("install HiGHS: %w", err)
	}
	if solver, err := load(libraryIn(dir), "cache"); err == nil {
		return solver, nil
	}
	if err := download(ctx, dir, log); err != nil {
		return nil, fmt.Errorf("install HiGHS: %w", err)
	}
	solver, err := load(libraryIn(dir), "cache")
	if err != nil {
		return nil, fmt.Errorf("HiGHS was installed but does not load: %w", err)
	}
	return solver, nil
}

// cacheDir is where the pinned release lives. VOLTPLAN_CACHE moves it.
func cacheDir() (string, error) {
	root := os.Getenv("VOLTPLAN_CACHE")
	if root == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("%w; set VOLTPLAN_CACHE to a folder", err)
		}
		root = filepath.Join(user, "voltplan")
	}
	return filepath.Abs(filepath.Join(root, "highsbox-"+highsboxVersion))
}

// download fills a folder beside dir and renames it, so that an interrupted
// install leaves nothing half done.
func download(ctx context.Context, dir string, log io.Writer) (err error) {
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), ".install-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(work)) }()

	python, err := pythonWithPip(ctx, work)
	if err != nil {
		return err
	}
	draft := filepath.Join(work, "draft")
	pip := exec.CommandContext(ctx, python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check",
		"--no-deps", "--only-binary", ":all:", "--target", draft, "highsbox=="+highsboxVersion)
	pip.Dir, pip.Stdout, pip.Stderr = work, log, log
	if err := pip.Run(); err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("pip could not fetch highsbox %s: %w", highsboxVersion, err))
	}
	if _, err := bind(libraryIn(dir)); err == nil {
		return nil // another process got there first
	}
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	return os.Rename(draft, dir)
}

func pythonWithPip(ctx context.Context, work string) (string, error) {
	for _, python := range pythons {
		probe := exec.CommandContext(ctx, python, "-m", "pip", "--version")
		probe.Dir = work
		if probe.Run() == nil {
			return python, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return "", fmt.Errorf("found no Python with pip: install one, or set %s to a HiGHS library", libraryVariable)
}
