\name{rorqual_figures}
\alias{rorqual_figures}
\alias{plot.rorqual_result}
\alias{plot.rorqual_fit}
\alias{plot.rorqual_compare}
\title{The figures of a result}
\description{
  \code{plot} draws the figures of a result's report with base graphics. \code{rorqual_figures} lists them with their captions,
  and holds all that they show.
}
\usage{
\method{plot}{rorqual_result}(x, which = NULL, ...,
     ask = grDevices::dev.interactive(orNone = TRUE))
rorqual_figures(x)
}
\arguments{
  \item{x}{The result of any command. It may have been saved and loaded.}
  \item{which}{Chooses figures, by name or number, such as \code{"indices"}, or by their quantity, such as \code{"total"}. By default
    all those of the report.}
  \item{...}{\code{main}, \code{xlab}, \code{ylab}, \code{xlim}, \code{ylim}, \code{log} and other arguments of \code{plot}, for every panel.}
  \item{ask}{Whether to wait before each new page.}
}
\details{
  Each figure takes a page, but named figures of one panel share one. A single panel keeps to your own \code{mfrow}, and you can
  add to it with \code{lines} or \code{points}.

  A file that holds one page, as with \code{png("fit.png")}, gets the first few figures. Use \code{png("fit-\%02d.png")} or
  \code{pdf} for all of them.
}
\value{
  \code{plot} returns \code{x} invisibly. \code{rorqual_figures} returns a list by name. Each figure has a \code{caption} and
  \code{panels}; each panel has a \code{title}, the axes \code{x} and \code{y}, and \code{layers}; and each layer has a
  \code{kind}, a \code{name}, and the vectors \code{x} and \code{y}.
}
\examples{
fit <- rorqual_fit(rorqual_example("fish"))
rorqual_figures(fit)
plot(fit, "summary")
plot(fit, "SSB", xlim = c(2005, 2024), main = "Since 2005")
abline(h = 350000, lty = 2)
}
