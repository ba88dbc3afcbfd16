"""The controls and the chart frame that pages share."""
