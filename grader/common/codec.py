"""Plain data to JSON and back, with fractions kept exact."""

from fractions import Fraction
from typing import TypeVar

import msgspec

T = TypeVar("T")


def _encode_fraction(value: object) -> str:
    if isinstance(value, Fraction):
        return str(value)
    raise NotImplementedError(type(value))


def _decode_fraction(kind: type, value: object) -> Fraction:
    if kind is Fraction and isinstance(value, str):
        numerator, _, denominator = value.partition("/")
        if int(denominator or 1) != 0:
            return Fraction(int(numerator), int(denominator or 1))
    raise ValueError(f"{value!r} is not a fraction")


def encode(value: object) -> bytes:
    return msgspec.json.encode(value, enc_hook=_encode_fraction)


def decode(content: bytes | str, kind: type[T]) -> T:
    """Raises msgspec.DecodeError when the content is not a `kind`."""
    return msgspec.json.decode(content, type=kind, dec_hook=_decode_fraction)
