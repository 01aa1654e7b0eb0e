# Writes the CSV files beside it: run `Rscript generate.R` in this folder. Needs spdep.
suppressMessages(library(spdep))
set.seed(5)
save <- function(frame, name) write.csv(frame, name, row.names = FALSE, quote = FALSE)

# An ellipse with holes, and one pixel on its own.
pixels <- expand.grid(x = 3:20, y = 11:24)
inside <- ((pixels$x - 11.5) / 9)^2 + ((pixels$y - 17.5) / 7)^2 <= 1 & runif(nrow(pixels)) > 0.08
pixels <- rbind(pixels[inside, ], c(25, 11))
n <- nrow(pixels)
values <- round(with(pixels, cbind(
  `700.5` = 100 + 60 * sin(x / 3) + rnorm(n, 0, 10), `300.1` = rexp(n, 1 / 80), `450.2` = 50 + 30 * ((x + y) %% 2) + rnorm(n),
  `512.3` = 8 * y * rbinom(n, 1, 0.7), `810.6` = 90 + 40 * cos((x - y) / 4) + rnorm(n, 0, 25))), 1)
save(cbind(pixels, values), "table.csv")

moran <- function(factor, column) {
  dx <- pixels$x - min(pixels$x)
  dy <- pixels$y - min(pixels$y)
  kept <- dx %% factor == factor %/% 2 & dy %% factor == factor %/% 2
  neighbours <- suppressWarnings(dnearneigh(cbind(dx[kept] %/% factor, dy[kept] %/% factor), 0, 2))
  test <- moran.test(values[kept, column], nb2listw(neighbours, style = "B", zero.policy = TRUE), zero.policy = TRUE)
  data.frame(factor, column = column - 1, i = test$estimate[[1]], z = test$statistic[[1]], p = test$p.value[[1]])
}
save(do.call(rbind, Map(moran, rep(1:3, each = ncol(values)), seq_len(ncol(values)))), "moran.csv")

r <- cor(t(values))
apart <- as.matrix(dist(pixels))
summarise <- function(distance, pairs) data.frame(distance, pairs = length(pairs), mean = mean(pairs), sd = sd(pairs))
rings <- lapply(1:4, function(d) summarise(d, r[upper.tri(r) & apart > d - 1 & apart <= d]))
save(do.call(rbind, c(list(summarise(0, r[upper.tri(r)])), rings)), "distances.csv") # Distance 0 stands for all pairs.
write.csv(data.frame(r = rowSums(r * (apart == 1)) / rowSums(apart == 1)), "map.csv", row.names = FALSE, quote = FALSE, na = "NaN")

# Eilers' asymmetric least squares, with dense matrices.
i <- 1:150
y <- round(400 * exp(-i / 90) + 300 * exp(-((i - 40) / 3)^2) + 120 * exp(-((i - 110) / 4)^2) + rnorm(150, 0, 3), 2)
penalty <- 1e5 * crossprod(diff(diag(150), differences = 2))
w <- rep(1, 150)
for (round in 1:10) {
  z <- drop(solve(diag(w) + penalty, w * y))
  w <- ifelse(y > z, 0.01, 0.99)
}
save(data.frame(y, corrected = round(y - z, 6)), "baseline.csv")
