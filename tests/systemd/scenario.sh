#!/bin/bash
# What an administrator does with bloatd@.service. scripts/test-systemd runs this in a container.
set -eEu
[[ -e /bloat.deb && $(systemd-detect-virt) == systemd-nspawn ]] || exit
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"; journalctl --no-pager -n 60 -u "bloatd@*"' ERR

passed=0
ok() { echo "ok $((++passed)): $*"; }
property() { systemctl show --value --property "$2" "bloatd@$1"; }
fails() { ! "$@"; }
reaches_east() { ping -q -c 1 -W 1 198.51.100.2 >/dev/null; }
has_restarted() { [[ $(property west NRestarts) == "$1" && $(property west SubState) == running ]]; }
journal_has() { journalctl -u "bloatd@$1" -p "$2..$2" -o cat | grep -q -- "$3"; }

eventually() {
  for _ in {1..120}; do
    "$@" && return
    sleep 0.5
  done
  return 1
}

# run_in_namespace NAME: bloatd@NAME will run in the network namespace of that name.
run_in_namespace() {
  mkdir "/etc/systemd/system/bloatd@$1.service.d"
  printf '[Service]\nNetworkNamespacePath=/run/netns/%s\n' "$1" \
    >"/etc/systemd/system/bloatd@$1.service.d/namespace.conf"
}

# configure NAME OWN OTHER: the numbers end the addresses of the two sides.
configure() {
  cat >"/etc/bloat/$1.conf" <<END
carrier = udp
address = 198.51.100.$2/24
metrics = 127.0.0.1:9325
trace = $1.xml
[peer.other]
endpoint = 192.0.2.$3
key-file = lab.key
allowed-ips = 198.51.100.$3
END
}

dpkg --install /bloat.deb >/dev/null
[[ -z $(systemctl list-units --all --plain --no-legend 'bloatd@*') ]]
ok "installing starts nothing"

chmod 0666 /dev/net/tun # As udev would.
ip netns add east
ip link add eth0 up type veth peer name eth0 netns east
ip address add 192.0.2.1/24 dev eth0
ip -n east -batch - <<<$'link set lo up\nlink set eth0 up\naddress add 192.0.2.2/24 dev eth0'
run_in_namespace east
configure west 1 2
configure east 2 1
bloat genkey >/etc/bloat/lab.key

fails systemctl start bloatd@west 2>/dev/null
eventually journal_has west err "chown bloat /etc/bloat/lab.key"
sleep 3
[[ $(property west ActiveState) == failed && $(property west NRestarts) == 0 ]]
ok "a bad configuration is explained as an error, and not tried again"

chown bloat /etc/bloat/lab.key
systemctl --quiet enable --now bloatd@west bloatd@east
ip address show bloat0 | grep -q 198.51.100.1/24
eventually reaches_east
ok "two instances carry a ping"

pid=$(property west MainPID)
[[ $(stat -c %U "/proc/$pid/") == bloat ]]
grep -q '^CapEff:.0000000000003000$' "/proc/$pid/status"
grep -q '^Seccomp:.2$' "/proc/$pid/status"
systemd-analyze security --offline=true --threshold=20 /lib/systemd/system/bloatd@.service >/tmp/rating
tail -n 1 /tmp/rating
ok "it runs as bloat, with CAP_NET_ADMIN and CAP_NET_RAW only, and is rated 2.0 or lower"

bloat status | grep -q 'endpoint: 192.0.2.2:3252'
ip netns exec east bloat status | grep -q 'endpoint: 192.0.2.1:3252'
exec 3<>/dev/tcp/127.0.0.1/9325
printf 'GET /metrics HTTP/1.0\r\n\r\n' >&3
grep -q '^bloat_peer_session_established{.*} 1$' <&3
bloat status --prometheus >/tmp/metrics
promtool check metrics </tmp/metrics
eventually grep -q 198.51.100.2 /var/log/bloat/west.xml
ok "each gives its own status; metrics and traces work"

ping -q -c 400 -i 0.01 198.51.100.2 >/tmp/pings &
for network in 203.0.113.{0,64,128}/26; do
  echo "allowed-ips = $network" >>/etc/bloat/west.conf
  systemctl reload bloatd@west
  sleep 0.5
done
wait $!
grep -q ' 400 received' /tmp/pings
ip route show dev bloat0 | grep -q 203.0.113.128/26
[[ $(property west MainPID) == "$pid" ]]
ok "reloads add routes, and lose none of 400 pings"

echo "alowed-ips = 203.0.113.192/26" >>/etc/bloat/west.conf
fails systemctl reload bloatd@west 2>/dev/null
eventually journal_has west err "west.conf:12: unknown key 'alowed-ips'; did you mean 'allowed-ips'"
reaches_east
configure west 1 2
ok "reloading a bad file fails, says why, and changes nothing"

kill -KILL "$pid"
eventually has_restarted 1
eventually reaches_east
ok "it comes back after SIGKILL"

kill -STOP "$(property west MainPID)"
eventually has_restarted 2
eventually journal_has west warning "result 'watchdog'"
eventually reaches_east
[[ $(property east NRestarts) == 0 ]]
ok "the watchdog restarts it after SIGSTOP, and leaves the idle one alone"

ip link add lan0 up type veth peer name lan1
ip link set lan1 up
printf 'interface = bloat1\nlink = lan0\naddress = 203.0.113.1/24\n' >/etc/bloat/link.conf
echo '192.0.2.2 east' >>/etc/hosts
printf 'interface = bloat2\ncarrier = ipip\npeer = east\nuser = bloat\n' >/etc/bloat/ipip.conf
systemctl start bloatd@link bloatd@ipip
ping -q -c 1 -W 1 203.0.113.2 >/dev/null || true
bloat status bloat1 | grep -q '^  sent: [1-9]'
bloat status bloat2 | grep -q 'endpoint: 192.0.2.2'
ok "raw Ethernet, ipip, name lookups and a needless user work in the sandbox"

systemctl stop 'bloatd@*'
# shellcheck source=tests/systemd/joining.sh
source /joining.sh

dpkg --purge bloat >/dev/null 2>&1
fails ip link show bloat0 2>/dev/null
[[ -e /etc/bloat/lab.key && ! -L /etc/systemd/system/multi-user.target.wants/bloatd@west.service ]]
ok "purging stops the tunnels and keeps the administrator's files"

echo "$passed passed, 0 failed"
touch /scenario.passed
