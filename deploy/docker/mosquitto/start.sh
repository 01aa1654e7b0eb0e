#!/bin/sh
# Hashes the passwords here, so that the host needs no mosquitto_passwd.
set -eu
umask 077
cat /run/secrets/mqtt-users >/tmp/passwords
mosquitto_passwd -U /tmp/passwords
exec mosquitto -c /mosquitto/config/mosquitto.conf
