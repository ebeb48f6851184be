"""The stages from which the constructions are put together. Step j works on column j."""
