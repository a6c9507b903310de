from flask import Blueprint

blueprint = Blueprint("calculator", __name__)
