; One filter on one layer.  The arguments are those of `gimp-anneal --help deblur'.
(define (anneal-example-sharpen image layer)
  (plug-in-anneal-deblur RUN-NONINTERACTIVE image layer
                         0   ; radius: 0 measures it
                         0.8 ; amount
                         0)  ; noise: 0 measures it
  (gimp-displays-flush))
