"""How far a fit can be trusted: intervals, the held-out verdict, and checks of the residuals."""
