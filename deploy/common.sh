# shellcheck shell=bash disable=SC2034
# What the scripts of this folder share. They run under bash 3.2 and later.
set -euo pipefail

deploy=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
project=${KMST_PROJECT:-kmst}
first_port=${KMST_PORT:-7460}
credential=$deploy/$project.credential
export KMST_IMAGE=${KMST_IMAGE:-$project:local}

# compose.yaml has so many nodes, without and with its profile.
fewest_nodes=3 most_nodes=10

fail() { echo "deploy/${0##*/}: $*" >&2; exit 1; }
usage() { echo "usage: deploy/${0##*/} $*" >&2; exit 2; }

[[ $project =~ ^[a-z0-9]+([-_][a-z0-9]+)*$ ]] ||
  fail "KMST_PROJECT must be small letters and digits, with - or _ between them"
if ! [[ $first_port =~ ^(0|[1-9][0-9]{0,4})$ ]] || ((first_port + most_nodes > 65536)); then
  fail "KMST_PORT must be the first of $most_nodes ports, or 0 to let Docker choose"
fi

has_docker() { docker version >/dev/null 2>&1; }
need_docker() { has_docker || fail "cannot reach Docker; docker version says why"; }

# quietly shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# compile FILE builds the static binary.
compile() { (cd "$deploy/.." && CGO_ENABLED=0 go build -trimpath -ldflags=-s -o "$1" ./cmd/kmst); }

has_plugin() { docker compose version >/dev/null 2>&1; }
has_compose() { has_plugin || command -v docker-compose >/dev/null; }

compose() {
  local i program=(docker-compose) ports=()
  has_compose || fail "needs docker compose or docker-compose"
  if has_plugin; then program=(docker compose); fi
  for ((i = 0; i < most_nodes; i++)); do
    if ((first_port)); then ports+=("KMST_PORT$i=$((first_port + i))"); else ports+=("KMST_PORT$i="); fi
  done
  env "${ports[@]}" "${program[@]}" --project-name "$project" --file "$deploy/compose.yaml" "$@"
}

ours=label=com.docker.compose.project=$project

# container NODE prints the id of a node's container, running or not.
container() {
  docker ps --all --quiet --filter "$ours" --filter "label=com.docker.compose.service=$1" \
    --filter label=com.docker.compose.oneoff=False
}

# servers prints the published addresses of the running nodes, as --server takes them.
servers() {
  docker ps --filter "$ours" --format '{{.Ports}}' | sed -n 's|.*\(127\.0\.0\.1:[0-9]*\)->7460/tcp.*|\1|p' | sort | paste -sd, -
}
