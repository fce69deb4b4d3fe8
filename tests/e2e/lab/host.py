"""A host: one network namespace, and the programs and sockets in it."""

import ctypes
import itertools
import json
import os
import socket
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional

from .process import Process
from .wait import PATIENCE

_CLONE_NEWNET = 0x40000000
_SO_RCVBUFFORCE = 33
_libc = ctypes.CDLL(None, use_errno=True)


def _check(result: int) -> None:
    if result != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _current_namespace() -> int:
    return os.open("/proc/thread-self/ns/net", os.O_RDONLY)


@contextmanager
def _excursion() -> Iterator[None]:
    """Brings this thread back to the namespace that it is in now."""
    home = _current_namespace()
    try:
        yield
    finally:
        if not os.path.sameopenfile(home, away := _current_namespace()):
            _check(_libc.setns(home, _CLONE_NEWNET))
        os.close(away)
        os.close(home)


class Host:
    """Made by `Lab.host`. Whatever it opens or starts ends when the lab does."""

    _serial = itertools.count(1)  # Shared, since hosts may have the same name.

    def __init__(self, name: str, folder: Path, cleanup: ExitStack) -> None:
        self.name = name
        self.folder = folder
        self.cleanup = cleanup
        self.processes: list[Process] = []
        with _excursion():
            _check(_libc.unshare(_CLONE_NEWNET))
            self._namespace = _current_namespace()
        cleanup.callback(os.close, self._namespace)
        self.ip("link set lo up")
        # Otherwise IPv6 begins to work only a second or two after a device comes up.
        self.sysctl("ipv6/conf/default/accept_dad", 0)
        self.sysctl("ipv4/ping_group_range", f"{os.getgid()} {os.getgid()}")

    @property
    def namespace(self) -> str:
        """The path by which `ip ... netns` and `nsenter --net=` know this host."""
        return f"/proc/{os.getpid()}/fd/{self._namespace}"

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Sockets and programs that this thread makes meanwhile belong to this host."""
        with _excursion():
            _check(_libc.setns(self._namespace, _CLONE_NEWNET))
            yield

    def path(self, name: str) -> Path:
        """A path in the lab's folder that nothing else uses."""
        return self.folder / f"{self.name}-{next(self._serial)}-{name}"

    def run(self, *command: object, check: bool = True, stdin: str = "",
            timeout: float = 2 * PATIENCE) -> "subprocess.CompletedProcess[str]":
        """Runs a program to its end. With `check`, a failure raises with its error output."""
        words = [str(word) for word in command]
        with self.entered():
            done = subprocess.run(words, input=stdin, capture_output=True, text=True,
                                  errors="replace", timeout=timeout, check=False)
        if check and done.returncode != 0:
            raise RuntimeError(f"{self.name}: {' '.join(words)}: exit status {done.returncode}\n"
                               f"{done.stderr or done.stdout}")
        return done

    def start(self, *command: object, env: Optional[Mapping[str, str]] = None) -> Process:
        """Starts a program in the background. It dies with the thread that started it."""
        words = [str(word) for word in command]
        with self.entered():
            process = Process(words, self.path(f"{Path(words[0]).name}.log"), env or {})
        self.adopt(process)
        return process

    def adopt(self, process: Process) -> None:
        self.processes.append(process)
        self.cleanup.callback(process.close)

    def ip(self, *commands: str) -> None:
        """Runs commands of ip(8), such as "link set eth0 up"."""
        self.run("ip", "-batch", "-", stdin="\n".join(commands) + "\n")

    def ip_json(self, command: str) -> Any:
        return json.loads(self.run("ip", "-json", *command.split()).stdout)

    def nft(self, rules: str) -> None:
        self.run("nft", "-f", "-", stdin=rules + "\n")

    def sysctl(self, name: str, value: object) -> None:
        """Sets a variable under /proc/sys/net."""
        with self.entered():
            Path("/proc/sys/net", name).write_text(str(value))

    def forward(self) -> None:
        """Makes it a router."""
        self.sysctl("ipv4/ip_forward", 1)
        self.sysctl("ipv6/conf/all/forwarding", 1)

    def add_address(self, device: str, *addresses: str) -> None:
        self.ip(*(f"address add {address} dev {device}{' nodad' if ':' in address else ''}"
                  for address in addresses))

    def mac(self, device: str = "eth0") -> str:
        return str(self.ip_json(f"link show {device}")[0]["address"])

    def link_counters(self, device: str) -> Any:
        """The kernel's counts for a device, as in `["rx"]["packets"]`."""
        return self.ip_json(f"-stats link show {device}")[0]["stats64"]

    def counter(self, name: str) -> int:
        """One of the kernel's protocol counters, by its name in nstat(8)."""
        return int(json.loads(self.run("nstat", "-aszj", name).stdout)["kernel"][name])

    def socket(self, family: int = socket.AF_INET, kind: int = socket.SOCK_DGRAM,
               protocol: int = 0) -> socket.socket:
        with self.entered():
            made = self.cleanup.enter_context(socket.socket(family, kind, protocol))
        made.settimeout(PATIENCE)
        if kind != socket.SOCK_STREAM:
            _deepen(made)
        return made


def _deepen(receiver: socket.socket) -> None:
    """Lets a socket hold all that arrives while a busy machine keeps its reader waiting."""
    try:
        receiver.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, 128 << 20)
    except PermissionError:  # In a user namespace, net.core.rmem_max is the limit.
        receiver.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 128 << 20)
