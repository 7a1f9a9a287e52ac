package cli

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

const secretFile, credentialFile = "kmst.secret", "kmst.credential"

// keygen makes the default files in a new working directory, and returns their texts.
func keygen(t *testing.T) (secret, credential string) {
	t.Helper()
	t.Chdir(t.TempDir())
	said := output(t, "", "keygen")
	if !strings.Contains(said, secretFile) || !strings.Contains(said, credentialFile) || strings.Contains(said, "kmst-secret") {
		t.Errorf("keygen said %q, want the names of its files and nothing of the secret", said)
	}
	return readFile(t, secretFile), readFile(t, credentialFile)
}

func TestKeygenMakesAPrivatePair(t *testing.T) {
	other, _ := keygen(t)
	text, credential := keygen(t)
	secret, err := trust.ParseSecret([]byte(text))
	must(t, err)
	derived, err := secret.Credential()
	must(t, err)
	if text == other || string(derived.Text()) != credential {
		t.Error("the secret is not new, or the credential is not its own")
	}
	for _, path := range []string{secretFile, credentialFile} {
		info, err := os.Stat(path)
		must(t, err)
		if mode := info.Mode().Perm(); mode != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", path, mode)
		}
	}
}

func TestKeygenNeverOverwrites(t *testing.T) {
	secret, credential := keygen(t)
	checkFailure(t, invoke(t, "", "keygen"), "", "kmst: ", "already exist")
	checkFailure(t, invoke(t, "", "keygen", "--secret-file", "new", "--if-missing"), "", credentialFile+": ", "would not suit a new secret")
	if said := output(t, "", "keygen", "--if-missing"); said != "" || isFile("new") {
		t.Errorf("got %q, want silence and no new secret", said)
	}
	checkFile(t, secretFile, secret)
	checkFile(t, credentialFile, credential)
}

func TestKeygenDerivesTheCredentialAgain(t *testing.T) {
	secret, credential := keygen(t)
	r := environment{"KMST_CREDENTIAL_FILE": "again"}.invoke(t, "", "keygen")
	if r.status != console.ExitDone || len(lines(r.out)) != 1 {
		t.Errorf("got %+v, want one file written", r)
	}
	checkFile(t, secretFile, secret)
	checkFile(t, "again", credential)
}

func TestKeygenRefusesBadFiles(t *testing.T) {
	keygen(t)
	output(t, "", "keygen", "--if-missing", "--secret-file", "s", "--credential-file", "c")
	checkFailure(t, invoke(t, "", "keygen", "--if-missing", "--credential-file", "c"), "", "c: ", "another secret")
	checkFailure(t, invoke(t, "", "keygen", "--secret-file", "c", "--credential-file", "new"), "", "c: ", "a client's credential")
	checkFailure(t, invoke(t, "", "keygen", "--secret-file", "absent/s", "--credential-file", "new"), "", "absent/s: ", "")
	if isFile("new") {
		t.Error("a credential was written without a secret")
	}
}

func TestNodeRefusesACredentialAsItsSecret(t *testing.T) {
	keygen(t)
	checkFailure(t, invoke(t, "", "node", "--data", "d", "--secret-file", credentialFile), "", credentialFile+": ", "needs the secret")
}
