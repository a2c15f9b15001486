# Sourced by scripts that need servers. Each starts on a free loopback port, keeps its files in one
# temporary folder, and is stopped when the script exits.

scratch=$(mktemp -d)
chmod 755 "$scratch"
stop_servers() {
  if [[ -f $scratch/postgres/postmaster.pid ]]; then
    unprivileged pg_ctl --pgdata "$scratch/postgres" --mode immediate --silent stop
  fi
  [[ -z ${redis_pid:-} ]] || kill "$redis_pid"
  rm -rf "$scratch"
}
trap stop_servers EXIT

# apt_install PACKAGE...
apt_install() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

free_port() {
  command -v python3 >/dev/null || apt_install python3 >&2
  python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# PostgreSQL refuses to run as root.
unprivileged() {
  if ((EUID == 0)); then (cd / && runuser -u nobody -- env "PATH=$PATH" "$@"); else "$@"; fi
}

# Sets POSTGRES_URL, which names no database, and puts PostgreSQL's programs on the path.
start_postgres() {
  if ! command -v initdb >/dev/null; then
    compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || apt_install postgresql
    PATH=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1):$PATH
  fi
  local data=$scratch/postgres port
  port=$(free_port)
  mkdir "$data"
  ((EUID != 0)) || chown nobody "$data"
  unprivileged initdb --pgdata "$data" --username postgres --auth trust --encoding UTF8 --no-locale --no-sync >/dev/null
  unprivileged pg_ctl --pgdata "$data" --log "$data/log" --silent --wait \
    --options "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories=''" start
  export POSTGRES_URL=postgres://postgres@127.0.0.1:$port
}

# Sets REDIS_URL.
start_redis() {
  command -v redis-server >/dev/null && command -v redis-cli >/dev/null || apt_install redis-server redis-tools
  local port
  port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$port" --dir "$scratch" --save '' >/dev/null &
  redis_pid=$!
  export REDIS_URL=redis://127.0.0.1:$port
  for _ in {1..100}; do
    redis-cli -u "$REDIS_URL" ping >/dev/null 2>&1 && return
    sleep 0.1
  done
  echo "Redis did not start" >&2
  return 1
}
