# shellcheck shell=bash
# The part of scenario.sh that sets up a lab with bare names. This host is the hub, at 192.0.2.1.
# Its sites share its /etc/bloat, so each has its own name for the lab.

at() { ip netns exec "$@"; }
reaches() { at "$1" ping -q -c 1 -W 1 "$2" >/dev/null; }
has_path() { at "$1" bloat status | sed -n "/^peer: $2\$/,/^\$/p" | grep -q "path: $3"; }
is_direct() { reaches "$1" "$3" && has_path "$1" "$2" direct; }
diagnoses() { ! at "$1" bloat doctor "$1" >/tmp/report && grep -q -- "$2" /tmp/report; }

# add_site NAME NUMBER: a host at 192.0.2.NUMBER, on which the service bloatd@NAME will run.
add_site() {
  ip netns add "$1"
  ip link add "to-$1" up master br0 type veth peer name eth0 netns "$1"
  ip -n "$1" -batch - <<<$'link set lo up\nlink set eth0 up\naddress add 192.0.2.'"$2/24 dev eth0"
  run_in_namespace "$1"
}

mkdir /etc/bloat/earlier
mv /etc/bloat/*.conf /etc/bloat/earlier
ip link delete eth0
ip link add br0 up address 02:00:00:00:00:01 type bridge
ip address add 192.0.2.1/24 dev br0
add_site north 2
add_site south 3
add_site hotel 4
systemctl daemon-reload

(umask 077 && bloat init net --endpoint 192.0.2.1 --address 198.51.100.1/24)
systemctl --quiet is-enabled bloatd@net
bloat doctor net
hub=$(property net MainPID)
ok "init starts a hub that has no peers"

bloat invite net north | at north bloat join north
eventually reaches north 198.51.100.1
at north bloat doctor north
ok "invite reloads the hub, and join starts the site"

at north ping -q -c 400 -i 0.01 198.51.100.1 >/tmp/pings &
bloat invite net south >/tmp/south.txt
bloat invite net hotel >/tmp/hotel.txt
bloat invite net visitor >/dev/null
bloat revoke net visitor
wait $!
grep -q ' 400 received' /tmp/pings
[[ $(property net MainPID) == "$hub" ]]
ok "three invitations and a revocation lose none of 400 pings"

fold -w 40 /tmp/south.txt | sed 's/^/> /' | at south bloat join south
eventually is_direct north south 198.51.100.3
ok "two sites find a direct path"

at hotel nft 'table inet hotel {
  chain in { type filter hook input priority 0; iifname eth0 meta l4proto udp drop; }
}'
at hotel bloat join hotel </tmp/hotel.txt
eventually reaches hotel 198.51.100.2
has_path hotel hub WebSocket
diagnoses hotel "UDP is blocked"
ok "a site without UDP comes in by WebSocket"

bloat revoke net south
eventually fails has_path north south direct
fails reaches south 198.51.100.1
fails reaches south 198.51.100.2
eventually diagnoses south "Wrong key"
reaches north 198.51.100.1
ok "revoking a site ends its access and its direct path"

systemctl stop bloatd@north
diagnoses north "systemctl enable --now bloatd@north"
chown root /etc/bloat/north.key
diagnoses north "chown bloat /etc/bloat/north.key"
ok "the doctor names a stopped service, and a key that the service cannot read"
