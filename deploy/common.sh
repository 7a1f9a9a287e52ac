# shellcheck shell=bash disable=SC2034
# What the scripts of this folder share. They run under bash 3.2 and later.
set -euo pipefail

deploy=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
project=${KMST_PROJECT:-kmst}
first_port=${KMST_PORT:-7460}
credential=$deploy/$project.credential
export KMST_IMAGE=${KMST_IMAGE:-$project:local}
ours=label=com.docker.compose.project=$project
fewest_nodes=3 most_nodes=99

fail() { echo "deploy/${0##*/}: $*" >&2; exit 1; }
usage() { echo "usage: deploy/${0##*/} $*" >&2; exit 2; }

[[ $project =~ ^[a-z0-9]+([-_][a-z0-9]+)*$ ]] ||
  fail "KMST_PROJECT must be small letters and digits, with - or _ between them"
if ! [[ $first_port =~ ^(0|[1-9][0-9]{0,4})$ ]] || ((first_port + most_nodes > 65536)); then
  fail "KMST_PORT must be from 1 to $((65536 - most_nodes)), or 0 to let Docker choose"
fi

has_docker() { docker version >/dev/null 2>&1; }
need_docker() { has_docker || fail "cannot reach Docker; docker version says why"; }

# quietly shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# compile FILE builds the static binary. A release archive has no source, so its own binary is copied.
compile() {
  if [[ -f $deploy/../go.mod ]]; then
    command -v go >/dev/null || fail "needs Go"
    (cd "$deploy/.." && CGO_ENABLED=0 go build -trimpath -ldflags=-s -o "$1" ./cmd/kmst)
    return
  fi
  local platform=${GOOS:+$GOOS/${GOARCH:-}}
  [[ $("$deploy/../kmst" version) == *"$platform" ]] || fail "needs a checkout, or the release archive for $platform on a machine that can run it"
  cp "$deploy/../kmst" "$1"
}

has_plugin() { docker compose version >/dev/null 2>&1; }
has_compose() { has_plugin || command -v docker-compose >/dev/null; }
need_compose() { has_compose || fail "needs docker compose or docker-compose"; }

# size counts the nodes up to the last that has a volume.
size() {
  local last
  last=$(docker volume ls --quiet --filter "$ours" | sed -n "s/^${project}_node//p" | sort -n | tail -n 1)
  echo $((${last:-0} < fewest_nodes ? fewest_nodes : last + 1))
}

# render N prints compose.yaml with N nodes.
render() {
  local i line model
  model=$(sed -n '/^  node2:$/,/^$/p;/^volumes:$/q' "$deploy/compose.yaml")
  while IFS= read -r line; do
    printf '%s\n' "$line"
    for ((i = fewest_nodes; i < $1; i++)); do
      case $line in
      volumes:) echo "  node$i:" ;;
      services:) sed "s/node2/node$i/g; s/PORT2-7462/PORT$i/" <<<"$model" ;;
      esac
    done
  done <"$deploy/compose.yaml"
}

# compose_with N ARGUMENTS... runs Compose on N nodes.
compose_with() (
  nodes=$1 program=(docker-compose)
  shift
  if has_plugin; then program=(docker compose); fi
  for ((i = 0; i < nodes; i++)); do
    if ((first_port)); then export "KMST_PORT$i=$((first_port + i))"; else export "KMST_PORT$i="; fi
  done
  file=$(mktemp)
  trap 'rm -f "$file"' EXIT
  render "$nodes" >"$file"
  "${program[@]}" --project-name "$project" --project-directory "$deploy" --file "$file" "$@"
)

compose() { compose_with "$(size)" "$@"; }

# container NODE prints the id of a node's container, running or not.
container() {
  docker ps --all --quiet --filter "$ours" --filter "label=com.docker.compose.service=$1" \
    --filter label=com.docker.compose.oneoff=False
}

# servers prints the published addresses of the running nodes, as --server takes them.
servers() {
  docker ps --filter "$ours" --format '{{.Ports}}' | sed -n 's|.*\(127\.0\.0\.1:[0-9]*\)->7460/tcp.*|\1|p' | sort | paste -sd, -
}
