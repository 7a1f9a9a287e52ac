package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/model/hostport"
)

// port is one of a node's four, counted from the first.
type port uint16

const (
	clientPort port = iota
	gossipPort
	actorPort
	raftPort
)

const (
	// With this, what a node gossips about itself fits memberlist's limit.
	longestHost = 253
	// A container's own name may resolve only some time after it has started.
	resolvePatience   = 10 * time.Second
	addressCheckEvery = 5 * time.Second
)

func (p port) after(first netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(first.Addr(), first.Port()+uint16(p))
}

func (p port) of(peer actors.Peer) netip.AddrPort {
	return netip.AddrPortFrom(peer.Gossip.Addr(), peer.Gossip.Port()-uint16(gossipPort)+uint16(p))
}

// addresses are those of a node's first port.
type addresses struct {
	bind, advertised netip.AddrPort
	// public is the advertised address as the operator would write it.
	public string
	// hosts are the names by which clients may know the node.
	hosts []string
}

func splitAddress(flag, address string) (host string, first uint16, err error) {
	host, first, ok := hostport.Split(address)
	if !ok || first > math.MaxUint16-uint16(raftPort) || len(host) > longestHost {
		return "", 0, model.Invalidf("%s: %s is not HOST:PORT with a port from 1 to %d", flag, model.Quote(address), math.MaxUint16-raftPort)
	}
	return host, first, nil
}

// gossipAddress turns a client address into a seed.
func gossipAddress(address string) (string, error) {
	host, first, err := splitAddress("--join", address)
	if err == nil && host == "" {
		err = model.Invalidf("--join: %s has no host", model.Quote(address))
	}
	return hostport.Join(host, first+uint16(gossipPort)), err
}

// addresses refuses to go beyond loopback without a secret.
func (c *Config) addresses(ctx context.Context) (a addresses, err error) {
	listenHost, first, err := splitAddress("--listen", c.Listen)
	if err != nil {
		return a, err
	}
	ip, err := resolve(ctx, cmp.Or(listenHost, "0.0.0.0"))
	if err != nil {
		return a, fmt.Errorf("--listen: %w", err)
	} else if !ip.IsLoopback() && c.Secret == nil {
		return a, model.Invalidf("%s can be reached from other machines, so the node needs --secret-file; kmst keygen makes one", c.Listen)
	}
	a.bind = netip.AddrPortFrom(ip, first)

	host := listenHost
	switch _, _, noPort := net.SplitHostPort(c.Advertise); {
	case c.Advertise != "":
		advertise := c.Advertise
		if noPort != nil {
			advertise = hostport.Join(strings.Trim(advertise, "[]"), first)
		}
		host, first, err = splitAddress("--advertise", advertise)
		if err != nil {
			return a, err
		}
		ip, err = resolve(ctx, cmp.Or(host, "0.0.0.0"))
		if err != nil {
			return a, fmt.Errorf("--advertise: %w", err)
		} else if ip.IsUnspecified() || a.bind.Addr().IsLoopback() && !ip.IsLoopback() {
			return a, model.Invalidf("--advertise: a node that listens on %s cannot be reached at %s", c.Listen, c.Advertise)
		}
	case ip.IsUnspecified():
		ip, err = ownAddress(ctx)
		if err != nil {
			return a, err
		}
		host = ip.String()
	}
	a.advertised, a.public = netip.AddrPortFrom(ip, first), hostport.Join(host, first)
	a.hosts = []string{host, listenHost, ip.String(), "localhost", "127.0.0.1", "::1"}
	return a, nil
}

// seeds are the gossip addresses of the nodes to join.
func (c *Config) seeds(own addresses) (seeds []string, err error) {
	for _, address := range c.Join {
		seed, err := gossipAddress(address)
		if err != nil {
			return nil, err
		}
		if at, err := netip.ParseAddrPort(seed); err == nil && !at.Addr().IsLoopback() && own.bind.Addr().IsLoopback() {
			return nil, model.Invalidf("--join: %s could not reach a node that listens on %s; choose another --listen", address, c.Listen)
		}
		seeds = append(seeds, seed)
	}
	return seeds, nil
}

// resolve returns an address of a host, IPv4 if it has one. It keeps trying for a while.
func resolve(ctx context.Context, host string) (netip.Addr, error) {
	deadline := time.Now().Add(resolvePatience)
	for {
		ips, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
		if err == nil {
			return slices.MinFunc(ips, func(a, b netip.Addr) int { return a.Unmap().Compare(b.Unmap()) }).Unmap(), nil
		} else if ctx.Err() != nil || time.Now().After(deadline) {
			return netip.Addr{}, err
		}
		time.Sleep(resolvePatience / 20)
	}
}

// keepAddress fails if the machine has traded the advertised address for another,
// as a container may. Others would never reach the node again, unless it restarts.
func (n *node) keepAddress(ctx context.Context) error {
	advertised := n.addresses.advertised.Addr()
	wasOwn := slices.Contains(interfaceAddresses(), advertised)
	for tick := time.Tick(addressCheckEvery); ; {
		select {
		case <-tick:
		case <-ctx.Done():
			return nil
		}
		if own := interfaceAddresses(); wasOwn && !slices.Contains(own, advertised) {
			if now, err := n.config.addresses(ctx); err == nil && slices.Contains(own, now.advertised.Addr()) {
				return fmt.Errorf("this machine's address has changed from %v to %v; start the node again", advertised, now.advertised.Addr())
			}
		}
	}
}

// interfaceAddresses lists those that other machines could reach.
func interfaceAddresses() (own []netip.Addr) {
	interfaces, _ := net.InterfaceAddrs()
	for _, address := range interfaces {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().IsGlobalUnicast() {
			own = append(own, prefix.Addr())
		}
	}
	return own
}

// ownAddress is the one that the machine's name resolves to, or else the first that others could reach.
func ownAddress(ctx context.Context) (netip.Addr, error) {
	own := interfaceAddresses()
	if len(own) == 0 {
		return netip.Addr{}, errors.New("this machine has no address that others could reach; give --advertise")
	}
	if name, err := os.Hostname(); err == nil && len(own) > 1 {
		named, _ := net.DefaultResolver.LookupNetIP(ctx, "ip", name)
		if i := slices.IndexFunc(named, func(ip netip.Addr) bool { return slices.Contains(own, ip.Unmap()) }); i >= 0 {
			return named[i].Unmap(), nil
		}
	}
	return own[max(slices.IndexFunc(own, netip.Addr.Is4), 0)], nil
}
