"""Labs that are set up as the README says: with `bloat init`, `invite` and `join`."""

from pathlib import Path

from .daemon import Daemon
from .host import Host
from .programs import BLOAT


def own_file(host: Host) -> Path:
    """lab.conf in a new folder, as each host has its own /etc."""
    folder = host.path("etc")
    folder.mkdir()
    return folder / "lab.conf"


class Hub:
    """A running hub at `endpoint`. It is 198.51.100.1, and its sites are .2, .3 and so on."""

    ADDRESS = "198.51.100.1"

    def __init__(self, host: Host, endpoint: str, *flags: str) -> None:
        self.host = host
        self.file = own_file(host)
        host.run(BLOAT, "init", self.file, "--endpoint", endpoint,
                 "--address", f"{self.ADDRESS}/24", *flags)
        self.daemon = Daemon(host, "--config", self.file)

    def invite(self, host: Host, *flags: str) -> Path:
        """Lets `host` join under its name, and returns its configuration file."""
        line = self.host.run(BLOAT, "invite", self.file, host.name, *flags).stdout
        file = own_file(host)
        host.run(BLOAT, "join", file, stdin=line)
        return file

    def admit(self, host: Host, *flags: str) -> Daemon:
        """The same, and starts its daemon."""
        return Daemon(host, "--config", self.invite(host, *flags))

    def revoke(self, host: Host) -> None:
        self.host.run(BLOAT, "revoke", self.file, host.name)
