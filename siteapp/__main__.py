from siteapp.cli import main

main(prog_name="siteapp")
