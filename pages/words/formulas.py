"""The mathematics that waits in each page's expanders."""

FLEXIBILITY = r"""
The $n$ points are evenly spaced from −1 to 1, with $y = \sin(\pi x)$ plus noise of standard
deviation $\sigma$. The polynomials up to degree 12 are made orthonormal on those points, so each
least-squares coefficient $\hat\beta_j$ has standard error $s = \sigma/\sqrt n$, independently of
the others. The level is kept. With $c_j$ for zero or the big sample's coefficient, and
$D_j = \hat\beta_j - c_j$, the rest become

$$
\text{ridge: } c_j + \omega D_j \qquad
\text{lasso: } c_j + \operatorname{sign}(D_j)\max(|D_j| - \lambda s,\ 0)
$$

These are the L2 and L1 fits of one mean, so their means and variances are exact. Bias² and variance
are averaged over new $x$ from −1 to 1. The big sample's coefficient of degree 2 is off by the
relative bias times $s\sqrt{13}$.

In a fold the polynomials are no longer orthonormal, and each penalised fit is solved in full.
"""

TRADEOFF = r"""
The blend is $\hat\beta = \omega\hat\beta_S + (1-\omega)\hat\beta_B$. Its risk is the expected
squared error of its predictions, divided by that of the small sample alone. With relative bias $b$:

$$
\text{risk} = \underbrace{(1-\omega)^2 b^2}_{\text{bias}^2} +
\underbrace{\omega^2 + (1-\omega)^2\,\frac{n\sigma_B^2}{N\sigma_S^2}}_{\text{variance}}
$$

The oracle's risk equals its weight, so it does as well as $n/\omega$ rows would. With the bias
$\delta = b\,\sigma_S\sqrt{d/n}$ in the response's units, the extra rows number

$$
\frac{\sigma_S^2}{\delta^2/d + \sigma_B^2/N} \;\le\; \frac{d\,\sigma_S^2}{\delta^2}
$$

and $n$ has dropped out.
"""

BOOTSTRAP = r"""
Resample each data set, and pick the $\omega$ whose blend comes closest, on average, to the original
small mean. In that resampled world everything is known. The truth is $\bar Y_S$. The bias is the
observed gap $\hat\delta = \bar Y_B - \bar Y_S$. The two means vary by $\hat\sigma_S^2/n$ and
$\hat\sigma_B^2/N$. So as the resamples grow in number, the error to be minimised tends to

$$
\omega^2\,\frac{\hat\sigma_S^2}{n} +
(1-\omega)^2\Bigl(\hat\delta^2 + \frac{\hat\sigma_B^2}{N}\Bigr)
$$

That is the oracle's problem with estimates in place of the unknowns, and its answer is the plug-in
weight. (The bootstrap's variances divide by $n$ and $N$; ours divide by $n-1$ and $N-1$.)
"""

PENALTIES = r"""
Both fits minimise $\sum_S (Y_i-\mu)^2 + \sum_B (Y_i-\mu-\delta)^2$ plus a penalty on $\delta$.
Write $D = \bar Y_B - \bar Y_S$ for the gap. The penalty $\lambda\delta^2$ gives

$$
\hat\mu = \bar Y_S + \frac{D}{1 + n/N + n/\lambda}
$$

and the penalty $2\lambda|\delta|$ gives

$$
\hat\mu = \bar Y_S + \operatorname{sign}(D)\,
\min\Bigl(\frac{N\,|D|}{n+N},\ \frac{\lambda}{n}\Bigr)
$$

So L1 soft-thresholds $\hat\delta$, which caps the move of $\hat\mu$. For Gaussian data its risk has
a closed form, which the L1 oracle minimises. No λ borrows more than pooling does, though the L2
oracle of the last figure may, when the big sample is the less noisy one.
"""

STEIN = r"""
With $R = (\hat\beta_B-\hat\beta_S)^\top V_S\,(\hat\beta_B-\hat\beta_S)$, each method moves the
small fit this share of the way to the big one:

$$
\text{James–Stein: } \frac{(d-2)\,\sigma_S^2}{R} \qquad
\text{blending rule: } \frac{d\,s^2}{R + h\cdot d\,b^2 n/N + d\,s^2}
$$

Here $s^2$ and $b^2$ are the two residual variances, and $h$ is the caution. Once the gap is large,
James–Stein pulls by $d-2$ where the blending rule pulls by $d$, so it borrows less. At a small gap
it borrows more, and overshoots; James–Stein+ stops at the big fit. Other pages, and the code, call
the blending rule *weighting*.
"""

PROOFS = """
**Proved.** Inside the outline, where (n − d)(1 − 4/d) ≥ 2, the blending rule beats the small sample
at every bias, given Gaussian noise. That holds at any caution, and however the big sample's
predictors are spread. The paper states it for d ≥ 5 and n − d ≥ 10, which lies inside. James–Stein
does the same from d = 3, but must be told the noise's true variance.

**Only computed.** Every number on this page, and every cell outside the outline. They hold at these
settings, when the two samples' predictors are spread alike. The proof covers no other rule.
"""

DESIGNS = r"""
In the **Wishart** design each sample's predictors get their own random covariance matrix. In the
**spiked** design each gets $I + d\,uu^\top$, for its own random direction $u$. The bias points in a
random direction too.

With $\nu_j$ the eigenvalues of $V_S^{1/2}V_B^{-1}V_S^{1/2}$, direction $j$ moves the share
$p_j = 1/(1+\nu_j+1/\lambda)$ of its gap. Then $\mathrm{df} = \sum_j (1-p_j)$, and the error is

$$
\sum_j \sigma_S^2\,(1-p_j)^2 + \sum_j p_j^2\,\kappa_j^2
$$

where $\kappa_j^2$ is the big fit's bias² plus variance in that direction.
"""

TABLE1 = """
Each cell is a rule's risk at no bias over the oracle's: **computed here (published)**. It uses the
paper's settings, not the sliders: n = 1,000, N = 10,000, variances 1 and 2, 40,000 replicates.
In the *Wishart* design each sample's predictors get random spreads and correlations, and in the
*spiked* one they are stretched along one random direction. *AICc* is Akaike's criterion, corrected
for few rows.

Four rows match only when read differently from their labels. *Weighting* is the adjusted weight.
The plug-in row leaves out the big fit's variance. Both bias-adjusted rows drop the positive part:
as printed, it removes the noise from just one of the d directions, and the risk comes out higher.
"""

RULE = r"""
Your estimate is $\hat\beta_S + p(z)\,(\hat\beta_B - \hat\beta_S)$, where $z$ is the gap between
the two fits in its own standard errors, as a root mean square over the $d$ coefficients. The pull
$p$ is linear between your points, and falls as $1/z^2$ past the last one.

With the variances known, the risk at each bias is exactly $1 + a^\top p + p^\top B\,p$ in the
points' heights. The score checks biases up to 100, and allows for a peak between them. The
frontier is the least risk at no bias for each worst case, over rules with 25 points; nine points
come close to it.
"""
