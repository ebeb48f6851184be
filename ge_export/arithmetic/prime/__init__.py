"""Operations modulo an odd prime."""
