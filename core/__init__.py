from .risk.api import risk
from .risk.scenario import Scenario
