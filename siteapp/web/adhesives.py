from flask import Blueprint

blueprint = Blueprint("adhesives", __name__)
