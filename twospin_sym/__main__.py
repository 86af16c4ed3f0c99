"""`python -m twospin_sym` is the `twospin` command."""

from twospin_sym.cli import main

if __name__ == "__main__":
    main(prog_name="twospin")
