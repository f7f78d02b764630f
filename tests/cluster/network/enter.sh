#!/bin/sh
# enter.sh HOST COMMAND...: what mpirun takes for ssh among the hosts of hosts.sh. There the working directory is empty.
host=$1
shift
exec nsenter --net="/run/netns/$host" unshare --uts --mount \
  sh -c 'hostname "$0" && mount -t tmpfs none "$PWD" && cd "$PWD" && eval "$1"' "$host" "$*"
