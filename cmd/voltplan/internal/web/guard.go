package web

import (
	"crypto/hmac"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/notice"
)

// leastToken is the shortest token, in characters.
const leastToken = 16

// Check refuses options that would open the page to others without a token.
func (o Options) Check(listen string) error {
	host, _, err := net.SplitHostPort(listen)
	switch {
	case err != nil:
		return notice.Invalidf("--listen %s: want an address and a port, such as 127.0.0.1:8080", listen)
	case o.Token == "" && (!isLoopback(host) || len(o.Hosts) > 0):
		return notice.Invalidf("other machines could reach this page, so it needs a token: set VOLTPLAN_TOKEN to a secret of %d characters or more", leastToken)
	case o.Token != "" && len(o.Token) < leastToken:
		return notice.Invalidf("the token has %d characters: want %d or more", len(o.Token), leastToken)
	}
	return nil
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

// knowsHost keeps out a stranger's name that was pointed at this machine. A bare
// address cannot be such a name.
func (s *Server) knowsHost(hostPort string) bool {
	host := (&url.URL{Host: hostPort}).Hostname()
	_, err := netip.ParseAddr(host)
	return isLoopback(host) || err == nil && s.Token != "" || slices.ContainsFunc(s.Hosts, func(known string) bool { return strings.EqualFold(known, host) })
}

// fromElsewhere tells whether another site's page made the request. It may only link here.
func fromElsewhere(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		address, err := url.Parse(origin)
		return err != nil || !strings.EqualFold(address.Host, r.Host)
	}
	site := r.Header.Get("Sec-Fetch-Site")
	followsLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
	return site != "" && site != "same-origin" && site != "none" && !followsLink
}

// key is a secret for one purpose, which does not give the token away.
func (s *Server) key(purpose string) string {
	mac := hmac.New(sha256.New, []byte(s.Token))
	mac.Write([]byte(purpose))
	return hex.EncodeToString(mac.Sum(nil)[:16])
}

func equal(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }

const sessionCookie = "voltplan_session"

func (s *Server) admits(r *http.Request) bool {
	cookie, err := r.Cookie(sessionCookie)
	return s.Token == "" || err == nil && equal(cookie.Value, s.key("session")) || equal(r.Header.Get("Authorization"), "Bearer "+s.Token) ||
		r.URL.Path == "/calendar.ics" && equal(r.URL.Query().Get("key"), s.key("calendar"))
}

// The sizes of a request's body, in bytes.
const mostForm, mostUpload = 64 << 10, 256 << 20

// guard lets only the page's own users' requests through.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
			"X-Content-Type-Options":  "nosniff", "Referrer-Policy": "same-origin", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		limit := int64(mostForm)
		if r.URL.Path == "/data/upload" {
			limit = mostUpload
		}
		r.Body = http.MaxBytesReader(w, r.Body, limit)
		switch {
		case !s.knowsHost(r.Host):
			http.Error(w, "This page is not served under that name. To allow it, start voltplan serve with --host.", http.StatusMisdirectedRequest)
		case fromElsewhere(r):
			http.Error(w, "A request from another site is refused.", http.StatusForbidden)
		case s.admits(r):
			next.ServeHTTP(w, r)
		default:
			s.visit(w, r).serve((*visit).signIn)
		}
	})
}

// signIn asks for the token, and remembers a visitor who gives it.
func (v *visit) signIn() error {
	if v.r.Method == http.MethodPost && v.r.URL.Path == "/sign-in" {
		if equal(v.r.PostFormValue("token"), v.Token) {
			v.setCookie(sessionCookie, v.key("session"))
			return v.redirect("/", nil)
		}
		v.page.Error = "That is not the token."
	}
	v.status, v.page.Bare = http.StatusUnauthorized, true
	return v.show("sign-in", "Sign in", nil)
}
