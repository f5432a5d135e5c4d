"""Control charts for the stresses on a machine, and the states that follow from them."""
