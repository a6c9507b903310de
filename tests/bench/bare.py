"""The yardstick: a Flask route that renders one SQLite row, on the app's own server."""

import sqlite3
import sys
import threading

from flask import Flask, render_template
from jinja2 import DictLoader

from siteapp.server.http import Server

app, local = Flask(__name__), threading.local()
app.jinja_loader = DictLoader({"row.html": "<ul>{% for value in row %}<li>{{ value }}{% endfor %}</ul>"})


@app.get("/<code>")
def show(code):
    if not hasattr(local, "db"):
        local.db = sqlite3.connect(sys.argv[1])
    row = local.db.execute("SELECT * FROM connections WHERE code = ?", [code]).fetchone()
    return render_template("row.html", row=row)


if __name__ == "__main__":
    Server(app, "127.0.0.1", int(sys.argv[2])).start()
