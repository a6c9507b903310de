from flask import Blueprint

blueprint = Blueprint("tag", __name__)
