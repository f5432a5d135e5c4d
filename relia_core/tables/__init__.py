"""From the bytes of a file to named columns. All guessing about files happens here."""
