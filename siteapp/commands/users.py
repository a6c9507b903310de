"""`siteapp user`: the way back into a site where nobody can sign in."""

from pathlib import Path

import click

from siteapp.actions.disabling import change_person
from siteapp.commands.common import Refusal, open_site, site_option
from siteapp.qa.records import ROLES
from siteapp.store import people


@click.command()
@click.argument("username", required=False)
@site_option
@click.option(
    "--role", type=click.Choice(ROLES), help="Default: the present role, or engineer for someone new."
)
@click.option("--name", help="The full name of someone new. Default: the user name.")
def user(username: str | None, folder: Path | None, role: str | None, name: str | None) -> None:
    """List people. With USERNAME: add that person, or enable them and set a new password.

    The password is asked for, so that it stays out of the shell's history.
    """
    site = open_site(folder, create=username is not None)
    if username is None:
        for person in people.list_people(site):
            click.echo(f"{person.username}\t{person.role}\t{person.name}" + "\tdisabled" * person.disabled)
        return
    found = people.find_by_username(site, username)
    if found and name not in (None, found.name):
        raise Refusal(f"{found.username} is {found.name}. Records carry that name, so it cannot change.")
    password = click.prompt("New password", hide_input=True, confirmation_prompt=True)
    if found:
        change_person(site, people.COMMAND_LINE, found, password=password, role=role, disabled=False)
    else:
        given = {"username": username, "name": name or username, "role": role or "engineer"}
        people.add_person(site, given, password)
    click.echo(f"{username} can now sign in as an {role or (found.role if found else 'engineer')}.")
