package actors

import (
	"crypto/tls"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/messages"
)

// A member whose host has failed is given no clusters for this long, lest a bad link fail one engine after another.
const shunTime = 5 * time.Second

// Runtime is the actor system of a member. A process can have only one.
type Runtime struct {
	// HostLost, if it is set before any engine starts, is told of each host that an engine gives up. It must not block.
	HostLost func(graph, address, cause string)

	system *actor.ActorSystem
	clock  clock
	remote *remote.Remote
	hosts  atomic.Int32 // how many hosts are in use, as the station counts them

	calls calls

	mu      sync.Mutex
	shunned map[string]time.Time // by address: until when the member is given no clusters
}

// Listen starts a runtime. Other members must name it by exactly the advertised
// address, and are refused under any other. The two TLS configurations are both
// nil or both for mutual authentication.
func Listen(bind, advertised netip.AddrPort, server, client *tls.Config) (rt *Runtime, err error) {
	defer func() {
		if cause := recover(); cause != nil { // The library's Start panics if the port is busy.
			rt = nil
			err = fmt.Errorf("actors at %v: %v", bind, cause)
		}
	}()
	config, callOptions := configure(bind, advertised, server, client)
	rt = newRuntime(newSystem(), wallClock{})
	rt.calls.options = callOptions
	config.ServerOptions = append(config.ServerOptions, grpc.UnknownServiceHandler(rt.calls.serve))
	rt.remote = remote.NewRemote(rt.system, config)
	rt.remote.Start()
	return rt, rt.startStation()
}

// configure returns the settings of the actors' transport, and the options for dialling the other calls between members.
func configure(bind, advertised netip.AddrPort, server, client *tls.Config) (config *remote.Config, callOptions []grpc.DialOption) {
	host := bind.Addr().String()
	if bind.Addr().Is6() {
		host = "[" + host + "]"
	}
	config = remote.Configure(host, int(bind.Port()), remote.WithAdvertisedHost(advertised.String()))
	config.ServerOptions, callOptions = transportOptions(advertised.String(), server, client)
	callOptions = append(callOptions, grpc.WithContextDialer(dial.From(bind.Addr()).Dial))
	config.DialOptions = append(slices.Clone(callOptions), grpc.WithStreamInterceptor(openQuietly))
	// Rounds are few and large. A dead peer is given up at once, and its clusters rebuilt.
	config.MaxRetryCount, config.EndpointWriterBatchSize, config.EndpointWriterQueueSize = 1, 8, 64
	return config, callOptions
}

// newRuntime returns a runtime without a transport.
func newRuntime(system *actor.ActorSystem, c clock) *Runtime {
	return &Runtime{system: system, clock: c, calls: calls{conns: map[string]*grpc.ClientConn{}}, shunned: map[string]time.Time{}}
}

// startStation spawns the station. Call it only once the system has its address.
func (rt *Runtime) startStation() error {
	_, err := rt.system.Root.SpawnNamed(stationProps(rt.clock, &rt.hosts), stationName)
	return err
}

// Start returns the engine of an empty graph, whose clusters go to the members at
// the given addresses, the first preferred. The epoch must exceed all earlier ones.
func (rt *Runtime) Start(settings *messages.Settings, graph string, epoch uint64, addresses []string) (*Engine, error) {
	e := startEngine(rt.system, settings, actor.PropsFromProducer(func() actor.Actor {
		return &router{epoch: epoch, graph: graph, clock: rt.clock, blame: rt.blame}
	}))
	e.runtime = rt
	if _, err := e.askRouter(rt.roster(addresses)); err != nil {
		e.Stop()
		return nil, err
	}
	return e, nil
}

func (rt *Runtime) blame(graph, address, cause string) {
	rt.shun(address)
	if rt.HostLost != nil {
		rt.HostLost(graph, address, cause)
	}
}

func (rt *Runtime) shun(address string) {
	rt.mu.Lock()
	defer rt.mu.Unlock()
	if address != rt.system.Address() {
		rt.shunned[address] = rt.clock.now().Add(shunTime)
	}
}

// roster lists the stations at the addresses that are not shunned. If all are, it lists this member's own.
func (rt *Runtime) roster(addresses []string) (stations roster) {
	rt.mu.Lock()
	defer rt.mu.Unlock()
	for _, address := range addresses {
		if rt.clock.now().After(rt.shunned[address]) {
			delete(rt.shunned, address)
			stations = append(stations, stationAt(address))
		}
	}
	if stations == nil {
		return roster{stationAt(rt.system.Address())}
	}
	return stations
}

// Forget drops the connection to a member that is dead, and what was queued for it.
func (rt *Runtime) Forget(address string) {
	rt.system.EventStream.Publish(&remote.EndpointTerminatedEvent{Address: address})
	rt.calls.hangUp(address)
}

// Hosts counts the engines that may have clusters on this member, and were heard in the last two seconds.
func (rt *Runtime) Hosts() int { return int(rt.hosts.Load()) }

// Close stops serving at once. A graceful stop would wait for frozen peers.
func (rt *Runtime) Close() {
	rt.remote.Shutdown(false)
	rt.calls.close()
	rt.system.Root.Stop(stationAt(rt.system.Address()))
}
