from xlfisat.cli import main

main(prog_name="xlfisat")
