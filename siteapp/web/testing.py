from flask import Blueprint

blueprint = Blueprint("testing", __name__)
