"""Restricted books, and readers who are let in."""

import subprocess
from pathlib import Path
from urllib.parse import urlencode

from tests.harness.server import Reply, Server

PASSWORD = "grün & <blue>"


def bcrypt_line(name: str, password: str = PASSWORD) -> str:
    command = ["htpasswd", "-niB", "-C", "4", name]
    return subprocess.check_output(command, input=password, text=True).strip()


def argon2_line(name: str, password: str = PASSWORD) -> str:
    command = ["argon2", "some salt", "-id", "-e"]
    return f"{name}:{subprocess.check_output(command, input=password, text=True).strip()}"


def password_file(folder: Path) -> Path:
    file = folder / "passwords"
    file.write_text(f"# Readers\n{bcrypt_line('reader')}\n{argon2_line('scholar')}\n")
    return file


def log_in(
    server: Server,
    name: str = "reader",
    password: str = PASSWORD,
    headers: dict[str, str] | None = None,
) -> Reply:
    form = urlencode({"name": name, "password": password}).encode()
    return server.get("/auth/1/login", headers, "POST", form)


def cookie_of(reply: Reply) -> dict[str, str]:
    """The header that sends it back."""
    return {"Cookie": reply.headers["Set-Cookie"].partition(";")[0]}


def token_for(server: Server, cookie: dict[str, str], access: str = "login") -> dict[str, str]:
    token = server.get(f"/auth/1/token/{access}", cookie).json()["accessToken"]
    return {"Authorization": f"Bearer {token}"}
