"""An operator, an account and its users for NATS's logins by JWT, as nsc would make them."""

import base64
import binascii
import json
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
NO_LIMITS = dict.fromkeys(("subs", "data", "payload"), -1)


def with_checksum(raw: bytes) -> str:
    checksum = binascii.crc_hqx(raw, 0).to_bytes(2, "little")
    return base64.b32encode(raw + checksum).decode().rstrip("=")


def url_safe(raw: bytes) -> str:
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


class Nkey:
    """Its texts are Base32, and begin with the first letter of its role."""

    def __init__(self, role: str) -> None:
        self.role, self.key = role, Ed25519PrivateKey.generate()
        letter = LETTERS.index(role[0].upper())
        self.public = with_checksum(bytes([letter << 3]) + self.key.public_key().public_bytes_raw())
        start = (LETTERS.index("S") << 11 | letter << 6).to_bytes(2)
        self.seed = with_checksum(start + self.key.private_bytes_raw())

    def vouch_for(self, other: "Nkey", **rights: Any) -> str:
        claims = {
            "iss": self.public,
            "sub": other.public,
            "nats": {"type": other.role, "version": 2, **rights},
        }
        parts = ({"typ": "JWT", "alg": "ed25519-nkey"}, claims)
        signed = ".".join(url_safe(json.dumps(part).encode()) for part in parts)
        return f"{signed}.{url_safe(self.key.sign(signed.encode()))}"


class Account:
    def __init__(self) -> None:
        self.key = Nkey("account")

    def write_server_settings(self, file: Path) -> Path:
        operator, system = Nkey("operator"), Nkey("account")
        limits = NO_LIMITS | dict.fromkeys(("conn", "disk_storage", "streams", "consumer"), -1)
        settings = {
            "operator": operator.vouch_for(operator),
            "system_account": system.public,
            "resolver": "MEMORY",
            "resolver_preload": {
                system.public: operator.vouch_for(system),
                self.key.public: operator.vouch_for(self.key, limits=limits),
            },
        }
        file.write_text(json.dumps(settings, indent=1))
        return file

    def new_credentials(self) -> str:
        """The text of a user's .creds file."""
        user = Nkey("user")
        parts = {
            "NATS USER JWT": self.key.vouch_for(user, **NO_LIMITS),
            "USER NKEY SEED": user.seed,
        }
        return "\n".join(
            f"-----BEGIN {name}-----\n{text}\n------END {name}------\n"
            for name, text in parts.items()
        )
