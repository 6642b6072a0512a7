; A recipe on every layer, also within groups, as one undo step.
(define (anneal-example-every-layer image recipe)
  (define (visit layers)
    (for-each
     (lambda (layer)
       (if (= (car (gimp-item-is-group layer)) TRUE)
           (visit (car (gimp-item-get-children layer)))
           (plug-in-anneal-apply #:run-mode RUN-NONINTERACTIVE
                                 #:image image
                                 #:drawables (vector layer)
                                 #:recipe recipe)))
     (vector->list layers)))
  (gimp-image-undo-group-start image)
  ; An error must not leave the undo group open.
  (let ((done (catch #f (visit (car (gimp-image-get-layers image))) #t)))
    (gimp-image-undo-group-end image)
    (gimp-displays-flush)
    (if (not done)
        (error "A layer could not be filtered with" recipe))))
