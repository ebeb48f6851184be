"""Physical resource estimates from logical counts. Importing this does not load qdk."""

from ge_export.jobs.estimation.machine import FrontierPoint
from ge_export.jobs.estimation.result import Estimate
from ge_export.jobs.estimation.settings import SETTING_NAMES, EstimatorSettings

__all__ = ["SETTING_NAMES", "Estimate", "EstimatorSettings", "FrontierPoint"]
