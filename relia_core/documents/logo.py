"""A company's logo, as a PNG that every kind of document can hold."""

import io

from PIL import Image, ImageOps

from relia_core.errors import DataError

_LONGEST_SIDE, _MOST_PIXELS = 900, 50_000_000
_UNREADABLE = (OSError, ValueError, SyntaxError, Image.DecompressionBombError)


def as_logo(content: bytes) -> bytes:
    """A PNG or JPEG picture, upright and no larger than print needs."""
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            logo = ImageOps.exif_transpose(picture).convert("RGBA")
    except _UNREADABLE:
        raise DataError(
            "The logo must be a PNG or JPEG picture of at most 50 megapixels."
        ) from None
    logo.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    buffer = io.BytesIO()
    logo.save(buffer, "PNG")
    return buffer.getvalue()


def is_logo(content: bytes) -> bool:
    """Whether it is a whole PNG."""
    try:
        return content.startswith(b"\x89PNG") and bool(as_logo(content))
    except DataError:
        return False


def logo_width(logo: bytes) -> float:
    """In centimetres, so that it fits a box of 5 by 1.6."""
    with Image.open(io.BytesIO(logo)) as picture:
        return min(5.0, 1.6 * picture.width / picture.height)
