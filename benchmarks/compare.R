# Fits every ion of a peak table at distances 1 to 6 with spatialreg, which is given W's eigenvalues. benchmarks/compare.py runs it.
# usage: Rscript compare.R TABLE REGIONS OUT
suppressMessages({ library(spdep); library(spatialreg) })
files <- commandArgs(trailingOnly = TRUE)
pixels <- merge(read.csv(files[2]), read.csv(files[1], check.names = FALSE), by = c("x", "y"))
apart <- as.matrix(dist(pixels[, c("x", "y")]))
together <- outer(pixels$region, pixels$region, "==")
p <- sapply(1:6, function(distance) {
  w <- (apart <= distance & apart > 0 & together) * 1
  weights <- nb2listw(mat2listw(w)$neighbours, style = "B")
  eigenvalues <- eigen(w, symmetric = TRUE, only.values = TRUE)$values
  # spautolm gives up on the odd ion, with a singular matrix.
  sapply(pixels[-(1:3)], function(y) tryCatch(error = function(problem) NA, {
    fit <- suppressWarnings(spautolm(y ~ pixels$region, listw = weights, family = "CAR", control = list(pre_eig = eigenvalues)))
    2 * pnorm(-abs(fit$fit$coefficients[2] / sqrt(fit$fit$s2 * fit$fit$imat[2, 2])))
  }))
})
write.table(p, files[3], sep = ",", row.names = FALSE, col.names = FALSE, na = "nan")
