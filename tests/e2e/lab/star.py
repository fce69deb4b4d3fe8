"""A hub and its sites, written as configuration files."""

from typing import Mapping, Optional, Sequence

from .daemon import Daemon
from .host import Host
from .internet import Internet
from .network import Lab
from .traffic import await_ping


class Star:
    """The `hub` is 198.51.100.1 in the tunnel, and the sites are .2, .3 and so on."""

    def __init__(self, lab: Lab, mode: str = "tun", trusting: bool = False) -> None:
        self.lab, self.mode, self.trusting = lab, mode, trusting
        self.internet = Internet(lab)
        self.hub = self.internet.host("hub")
        self.numbers: dict[Host, int] = {self.hub: 1}
        self.sections: dict[Host, str] = {}
        self.daemons: dict[Host, Daemon] = {}
        self.hub_keys = self.site_keys = ""  # More general keys for either kind of file.

    def address(self, host: Host) -> str:
        return f"198.51.100.{self.numbers[host]}"

    def add(self, host: Host, section: str = "") -> Host:
        """Makes `host` a site. `section` adds to what the hub's file says about it."""
        self.numbers[host] = len(self.numbers) + 1
        allowed = f"allowed-ips = {self.address(host)}" if self.mode == "tun" else ""
        self.sections[host] = (f"[peer.{host.name}]\nkey-file = {self.lab.key(f'{host.name}.key')}\n"
                               f"{allowed}\n{section}\n")
        return host

    def site(self, name: str, section: str = "") -> Host:
        """A site with a public address."""
        return self.add(self.internet.host(name), section)

    def write_hub(self) -> str:
        return str(self.lab.write("hub.conf", (
            f"carrier = udp\nmode = {self.mode}\nrelay = yes\nrequire-keys = yes\n"
            f"address = {self.address(self.hub)}/24\n{self.hub_keys}\n"
            + "".join(self.sections.values()))))

    def start_site(self, host: Host, flags: Optional[Sequence[str]] = None,
                   env: Optional[Mapping[str, str]] = None) -> Daemon:
        allowed = "allowed-ips = 198.51.100.0/24" if self.mode == "tun" else ""
        config = self.lab.write(f"{host.name}.conf", (
            f"carrier = udp\nmode = {self.mode}\n{self.site_keys}\n[peer.hub]\n"
            f"endpoint = 192.0.2.1\nkey-file = {host.name}.key\n{allowed}\n"
            f"introducer = {self.trusting}\n"))
        own = ["--address", f"{self.address(host)}/24"] if flags is None else flags
        self.daemons[host] = Daemon(host, "--config", config, *own, env=env)
        return self.daemons[host]

    def start(self) -> "Star":
        """Starts the hub and each site that is not running, and waits until all reach the hub."""
        self.daemons[self.hub] = Daemon(self.hub, "--config", self.write_hub())
        for host in self.sections:
            if host not in self.daemons:
                self.start_site(host)
        for host in self.sections:
            await_ping(host, self.address(self.hub))
        return self

    def relayed(self) -> int:
        """The packets that the hub has received so far."""
        return int(self.daemons[self.hub].status()["received"]["packets"])

    def path(self, host: Host, to: Host) -> Optional[str]:
        peers = self.daemons[host].status()["peers"]
        return next((str(peer["path"]) for peer in peers if peer["name"] == to.name), None)
