#!/usr/bin/env bash
# Runs a command beside a throwaway PostgreSQL server on loopback, with a password and TLS.
# The command finds the server's URL in CREDALIGN_POSTGRES, its certificate in CREDALIGN_POSTGRES_CERTIFICATE and its
# process in CREDALIGN_POSTGRES_PID.
#
# Usage: scripts/with_postgres.sh COMMAND...
set -euo pipefail

programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort --version-sort | tail -n 1)
[[ -d $programs ]] && PATH=$programs:$PATH
command -v initdb >/dev/null || { echo "error: PostgreSQL is not installed (Debian: apt-get install postgresql)" >&2; exit 2; }

folder=$(mktemp -d)
# PostgreSQL refuses to run as root.
server() { (cd "$folder" && if ((EUID == 0)); then runuser -u postgres -- env PATH="$PATH" "$@"; else "$@"; fi); }
trap 'server pg_ctl -D data stop --silent --mode immediate || true; rm -rf "$folder"' EXIT

password=$(openssl rand -hex 12)
port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
echo "$password" >"$folder/password"
((EUID != 0)) || chown -R postgres "$folder"
server initdb -D data --username credalign --pwfile password --auth scram-sha-256 --encoding UTF8 --locale C.UTF-8 \
    --no-sync >/dev/null
server openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=127.0.0.1 \
    -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE \
    -keyout data/server.key -out data/server.crt 2>/dev/null
cat >>"$folder/data/postgresql.conf" <<END
listen_addresses = '127.0.0.1'
port = $port
unix_socket_directories = ''
ssl = on
fsync = off
work_mem = 64MB
END
server pg_ctl -D data start --silent --wait --log log

export CREDALIGN_POSTGRES=postgres://credalign:$password@127.0.0.1:$port/postgres
export CREDALIGN_POSTGRES_CERTIFICATE=$folder/data/server.crt
CREDALIGN_POSTGRES_PID=$(head -n 1 "$folder/data/postmaster.pid")
export CREDALIGN_POSTGRES_PID
"$@"
