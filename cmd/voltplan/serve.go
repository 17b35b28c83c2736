package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/cmd/voltplan/internal/web"
	"github.com/voltplan/voltplan/notice"
)

const defaultAddress = "127.0.0.1:8080"

func (a *app) serveCommand() *cobra.Command {
	o, listen := web.Options{Plan: lib.ScheduleOptions{}.WithDefaults(), Speller: flagFor}, defaultAddress
	cmd := &cobra.Command{
		Use:   "serve --register FILE",
		Short: "Do the hangar's weekly job in a browser",
		Long: `Serve shows a register as a web page: what must not fly today, the week's plan,
the fleet and its data. With no register yet, the page offers to start one. It plans
on the same terms as schedule, from today.

Only this machine can reach it, unless --listen or --host says otherwise. Then it
needs a secret in the variable VOLTPLAN_TOKEN.`,
		Example: "  voltplan serve --register fleet.db",
		RunE: func(cmd *cobra.Command, _ []string) error {
			o.Token = os.Getenv("VOLTPLAN_TOKEN")
			return a.serve(cmd.Context(), listen, o)
		},
	}
	bind(cmd, &listen, "listen", "the `ADDRESS` and port to serve on")
	bind(cmd, &o.Hosts, "host", "the `NAMES` under which it is reached, as through a proxy")
	a.addPlanFlags(cmd, &o.Plan)
	cmd.Args = cobra.NoArgs
	cmd.Flags().Lookup("start").Usage = "take this `DATE` for today"
	_ = cmd.Flags().MarkHidden("fleet") // a register has its own
	require(cmd, "register")
	return cmd
}

func (a *app) serve(ctx context.Context, listen string, o web.Options) error {
	const patience = 10 * time.Second
	if _, err := lib.LastEvent(ctx, o.Plan.Register); err != nil && !errors.Is(err, lib.ErrNoRegister) {
		return err
	}
	if err := o.Check(listen); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", listen)
	if err != nil {
		return notice.Invalidf("--listen %s: %v", listen, err)
	}
	defer listener.Close()
	o.Plan.Fleet, o.Plan.Files = "", nil // which a settings file may give for schedule
	page, err := web.New(ctx, o)
	if err != nil {
		return err
	}
	defer page.Close()
	server := &http.Server{Handler: page, ReadHeaderTimeout: patience, IdleTimeout: time.Minute}
	served := make(chan error, 1)
	go func() { served <- server.Serve(listener) }()
	out := a.stdout
	if a.events != nil {
		out = a.events // a caller reads stdout only at the end
	}
	if _, err := fmt.Fprintf(out, "Open http://%s in a browser. Ctrl-C stops it.\n", listener.Addr()); err != nil {
		return err
	}
	select {
	case err := <-served:
		return err
	case <-ctx.Done():
		ending, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = server.Shutdown(ending) // an entry that is cut off is whole or absent
		return nil
	}
}
