"""A page of packets in real Chromium."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

from selenium.webdriver import ActionChains, Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service

from lab import wait_for

_FLAGS = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
          "--disable-background-networking", "--disable-component-update",
          "--disable-dev-shm-usage", "--disable-lcd-text", "--host-resolver-rules=MAP * ~NOTFOUND")


class Browser:
    def __init__(self, driver: Any) -> None:
        self.driver = driver

    def open(self, path: Path, scheme: str = "light") -> float:
        """Returns the seconds from the start of loading until the first packet is shown."""
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia",
                                    {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.driver.get(path.as_uri())
        ready = wait_for(lambda: str(self.run("return document.documentElement.dataset.ready ?? ''")),
                         "the page")
        return int(ready) / 1000

    def run(self, script: str, *arguments: object) -> Any:
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector: str) -> list[str]:
        return list(self.run(
            "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)",
            selector))

    def await_text(self, selector: str, part: str) -> None:
        wait_for(lambda: any(part in text for text in self.texts(selector)), f"{part} in {selector}")

    def element(self, selector: str) -> Any:
        return self.driver.find_element("css selector", selector)

    def actions(self) -> Any:
        chain: Any = ActionChains  # Selenium has no annotations for it.
        return chain(self.driver, duration=0)

    def press(self, *keys: str) -> None:
        self.actions().send_keys(*keys).perform()

    def complaints(self) -> list[str]:
        """Errors of the script and violations of the policy, since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]


@contextmanager
def chromium(width: int = 1400, height: int = 860) -> Iterator[Browser]:
    options: Any = ChromeOptions()
    # Chromium cannot start its sandbox as root.
    for flag in (*_FLAGS, *(("--no-sandbox",) if os.geteuid() == 0 else ())):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    driver: Any = Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"),
                         options=options)
    try:
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        yield Browser(driver)
    finally:
        driver.quit()
