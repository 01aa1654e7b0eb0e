# Makes the small table beside this script, and what R says of it. Run it in this folder: Rscript generate.R
# Needs spdep, spatialreg and jsonlite.
suppressMessages({ library(spdep); library(spatialreg); library(jsonlite) })
set.seed(1)

# A disc with a hole and some gaps, cut into three regions, and one pixel far from all others.
pixels <- expand.grid(x = 1:22, y = 1:20)
radius <- sqrt((pixels$x - 11)^2 + (pixels$y - 10)^2)
pixels <- rbind(pixels[radius < 10.5 & radius > 2 & runif(nrow(pixels)) > 0.05, ], c(40, 40))
n <- nrow(pixels)
region <- ifelse(pixels$x < 9, "a", ifelse(pixels$y < 11, "b", "c"))
apart <- as.matrix(dist(pixels))
smooth <- function(width) drop(scale(exp(-apart^2 / (2 * width^2)) %*% rnorm(n)))
values <- round(cbind(
  20 + rnorm(n),
  20 + smooth(1) + 0.5 * rnorm(n) + (region == "b"),
  20 + 2 * smooth(3) + 0.5 * rnorm(n),
  20 + smooth(2) + rnorm(n) + 1.5 * (region == "c"),
  20 + (pixels$x + pixels$y) %% 2 + 0.7 * rnorm(n)) * 64) / 64
write.csv(cbind(pixels, region, values), "pixels.csv", row.names = FALSE, quote = FALSE)

wald <- function(b, covariance) drop(t(b) %*% solve(covariance, b))

car <- function(y, groups, distance) {
  w <- (apart <= distance & apart > 0 & outer(groups, groups, "==")) * 1
  weights <- nb2listw(mat2listw(w)$neighbours, style = "B", zero.policy = TRUE)
  fit <- spautolm(y ~ factor(groups), listw = weights, family = "CAR", zero.policy = TRUE, control = list(tol.opt = 1e-12))
  b <- fit$fit$coefficients[-1]
  covariance <- (fit$fit$s2 * fit$fit$imat)[-1, -1, drop = FALSE]
  list(distance = distance, lambda = unname(fit$lambda), effect = unname(b[1]), standardError = sqrt(covariance[1, 1]), aic = AIC(fit),
       p = pchisq(wald(b, covariance), length(b), lower.tail = FALSE))
}

# Generalised least squares with the dense covariance (kappa + L)^-nu + noise I, and its restricted deviance.
# L joins pixels of one row or column with none between them, if they touch or are of one group.
successive <- function(line, along) {
  place <- ave(along, line, FUN = rank)
  outer(line, line, "==") & abs(outer(place, place, "-")) == 1
}
field <- function(y, groups, kappa, nu, noise) {
  adjacent <- (successive(pixels$y, pixels$x) | successive(pixels$x, pixels$y)) & (apart == 1 | outer(groups, groups, "=="))
  laplacian <- eigen(diag(rowSums(adjacent)) - adjacent, symmetric = TRUE)
  variances <- (kappa + pmax(laplacian$values, 0))^-nu + noise
  x <- crossprod(laplacian$vectors, model.matrix(~ factor(groups))) / sqrt(variances)
  fit <- lm(crossprod(laplacian$vectors, y) / sqrt(variances) ~ 0 + x)
  b <- coef(fit)[-1]
  covariance <- vcov(fit)[-1, -1, drop = FALSE]
  list(kappa = kappa, nu = nu, noise = noise, effect = unname(b[1]), standardError = sqrt(covariance[1, 1]),
       p = pf(wald(b, covariance) / length(b), length(b), fit$df.residual, lower.tail = FALSE),
       deviance = fit$df.residual * log(deviance(fit)) + sum(log(variances)) + determinant(crossprod(x))$modulus[1])
}

describe <- function(groups) lapply(seq_len(ncol(values)), function(i) list(
  tTestP = oneway.test(values[, i] ~ groups, var.equal = TRUE)$p.value,
  car = lapply(c(1, 2, 4), function(distance) suppressWarnings(car(values[, i], groups, distance))),
  field = list(field(values[, i], groups, 0.05, 2, 3), field(values[, i], groups, 1, 4, 0.01), field(values[, i], groups, 0.02, 0.75, 9))))

before <- c(0.001, 0.004, 0.01, 0.02, 0.03, 0.04, 0.2, 0.5, 0.045, 0.7)
after <- c(0.002, 0.06, 0.2, 0.07, 0.09, 0.3, 0.04, 0.6, 0.08, 0.65)
writeLines(toJSON(auto_unbox = TRUE, digits = 10, pretty = TRUE, list(
  two = describe(ifelse(region == "a", "a", "b")),
  three = describe(region),
  lists = list(before = before, after = after, adjusted = p.adjust(before, "BH"), pairedT = t.test(after, before, paired = TRUE)$p.value,
               mcNemar = mcnemar.test(before <= 0.05, after <= 0.05)$p.value))), "expected.json")
