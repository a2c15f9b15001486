# Sourced by scripts that need servers. Each starts on a free loopback port, keeps its files in one
# temporary folder, and is stopped when the script exits.

scratch=$(mktemp -d)
chmod 755 "$scratch"
stop_servers() {
  if [[ -f $scratch/postgres/postmaster.pid ]]; then
    unprivileged pg_ctl --pgdata "$scratch/postgres" --mode immediate --silent stop
  fi
  [[ -z ${redis_pid:-} ]] || kill "$redis_pid"
  [[ -z ${mariadb_pid:-} ]] || { kill -KILL "$mariadb_pid" && wait "$mariadb_pid" 2>/dev/null || true; }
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

# wait_for NAME COMMAND...
wait_for() {
  for _ in {1..300}; do
    "${@:2}" >/dev/null 2>&1 && return
    sleep 0.1
  done
  echo "$1 did not start" >&2
  return 1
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

# Sets MYSQL_URL, which names no database.
start_mariadb() {
  PATH=$PATH:/usr/sbin
  command -v mariadbd >/dev/null && command -v mariadb-install-db >/dev/null || apt_install mariadb-server
  local options=(--no-defaults "--datadir=$scratch/mariadb" --innodb-log-file-size=16M --innodb-flush-log-at-trx-commit=0) port
  ((EUID != 0)) || options+=(--user=nobody)
  port=$(free_port)
  mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal --skip-test-db >/dev/null
  mariadbd "${options[@]}" --bind-address=127.0.0.1 "--port=$port" "--socket=$scratch/mariadb/socket" \
    --character-set-server=utf8mb4 --log-error=log >/dev/null 2>&1 &
  mariadb_pid=$!
  export MYSQL_URL=mysql://root@127.0.0.1:$port
  wait_for MariaDB mariadb-admin --no-defaults --host=127.0.0.1 "--port=$port" --user=root ping
}

# Sets REDIS_URL.
start_redis() {
  command -v redis-server >/dev/null && command -v redis-cli >/dev/null || apt_install redis-server redis-tools
  local port
  port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$port" --dir "$scratch" --save '' >/dev/null &
  redis_pid=$!
  export REDIS_URL=redis://127.0.0.1:$port
  wait_for Redis redis-cli -u "$REDIS_URL" ping
}
