#!/usr/bin/env bash
# hosts.sh RELAY MILLISECONDS HOSTS COMMAND...: runs COMMAND on host1, of hosts that can reach only each other.
#
# Each host is a network namespace with one wire to the relay. The script must be the first process of new
# user, mount, network, UTS and PID namespaces, so that all it makes ends with it.
set -euo pipefail
[ $$ -eq 1 ] || { echo "hosts.sh needs namespaces of its own" >&2; exit 125; }
relay=$1 delay=$2 hosts=$3
shift 3
PATH=$PATH:/usr/sbin:/sbin

mount -t tmpfs none /run
echo "127.0.0.1 localhost" >/run/hosts
mount --bind /run/hosts /etc/hosts
read -r _ < <("$relay" "$delay" "$hosts")
for number in $(seq "$hosts"); do
  host=host$number address=198.51.100.$number
  echo "$address $host" >>/run/hosts
  ip netns add "$host"
  ip link set dev "wire$number" netns "$host"
  ip -netns "$host" -batch - <<END
link set dev lo up
link set dev wire$number name wire mtu 9000 txqueuelen 10000
address add $address/24 dev wire
link set dev wire up
END
done

hostname host1
status=0
nsenter --net=/run/netns/host1 "$@" || status=$?
for number in $(seq "$hosts"); do
  nsenter --net="/run/netns/host$number" awk '$1 == "wire:" { print $10 }' /proc/net/dev
done >"$TMPDIR/bytes_on_wires"
exit "$status"
