from flask import Blueprint

blueprint = Blueprint("tablets", __name__)
