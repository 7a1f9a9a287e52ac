package chaos

import "testing"

func TestWorkIsCountedFromALog(t *testing.T) {
	var got Work
	got.addLog([]byte(`time=1 level=INFO msg="building an engine" graph=g edges=9
time=2 level=INFO msg="built an engine" graph=g edges=9
time=3 level=DEBUG msg="dividing a sweep into eras" graph=g count=36
time=4 level=DEBUG msg="solving an era" graph=g from=0 until=1
time=5 level=INFO msg="rebuilt lost clusters" graph=g count=20
time=6 level=INFO msg="rebuilt lost clusters" graph=h count=3
time=7 level=INFO msg="kept an engine" graph=g
time=8 level=INFO msg="moving a coordinator" graph=g
time=9 level=INFO msg="a graph is going to sleep" graph=g
`))
	if want := (Work{Eras: 1, MendedClusters: 23, BuiltEngines: 1, KeptEngines: 1, MovedCoordinators: 1, Sleeps: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
