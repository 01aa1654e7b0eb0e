#!/bin/sh
# Usage: make-secrets.sh [INSTRUMENT...]
# Makes the random secrets that compose.yml needs, and a broker password for each instrument. It keeps those that are there.
set -eu
cd "$(dirname "$0")"

# The containers run as five different users, who must each read their files. The folder keeps this machine's other users out.
umask 022
mkdir -p secrets/mqtt
chmod 700 secrets
cd secrets

make_secret() {
    if [ ! -s "$1" ]; then
        od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$1"
        echo "Wrote $PWD/$1"
    fi
}

make_secret token.txt
make_secret grafana-password.txt
for user in monitor "$@"; do
    case $user in
        '' | [.-]* | *[!A-Za-z0-9._-]*) echo "$user: name an instrument with letters, digits, - and _." >&2 && exit 3 ;;
    esac
    make_secret "mqtt/$user.txt"
done

for file in mqtt/*.txt; do
    printf '%s:%s\n' "$(basename "$file" .txt)" "$(cat "$file")"
done >mqtt-users.txt
