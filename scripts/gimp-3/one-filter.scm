; One filter on one layer.  The names are those of `gimp-anneal --help deblur'.
; Arguments left out take their defaults: the radius and the noise are measured.
(define (anneal-example-sharpen image layer)
  (plug-in-anneal-deblur #:run-mode RUN-NONINTERACTIVE
                         #:image image
                         #:drawables (vector layer)
                         #:amount 0.8)
  (gimp-displays-flush))
