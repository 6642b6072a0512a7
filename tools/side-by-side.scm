; Quickstart's last stage.  The file names come in the environment, so that none
; of their characters can be taken for Scheme.

(define largest-side 900)
(define gap 8)

; After an error, GIMP 3 would stay for ever.
(define (*error-hook* . cause)
  (gimp-message-set-handler CONSOLE)
  (gimp-message (car cause))
  (gimp-quit 1))

(define gimp-3? (defined? 'gimp-drawable-merge-new-filter))

(define (layer-of image)
  (let ((reply (gimp-image-get-layers image)))
    (vector-ref (if gimp-3? (car reply) (cadr reply)) 0)))

(define (width-of image)
  (car ((if gimp-3? gimp-image-get-width gimp-image-width) image)))

(define (height-of image)
  (car ((if gimp-3? gimp-image-get-height gimp-image-height) image)))

(define (load-flat path)
  (let ((image (car (if gimp-3?
                        (gimp-file-load RUN-NONINTERACTIVE path)
                        (gimp-file-load RUN-NONINTERACTIVE path path)))))
    (gimp-image-flatten image)
    image))

(define (save-flat image path)
  (gimp-image-flatten image)
  (if gimp-3?
      (gimp-file-save RUN-NONINTERACTIVE image path -1)
      (gimp-file-save RUN-NONINTERACTIVE image (layer-of image) path path)))

(define (add-noise image amount)
  (if gimp-3?
      (gimp-drawable-merge-new-filter
       (layer-of image) "gegl:noise-rgb" 0 LAYER-MODE-REPLACE 1.0 "linear" FALSE
       "red" amount "green" amount "blue" amount "alpha" 0.0)
      (plug-in-rgb-noise RUN-NONINTERACTIVE image (layer-of image)
                         TRUE FALSE amount amount amount 0)))

; By position, since GIMP 2.10 cannot even read a named argument.
(define (restore image)
  (plug-in-anneal-apply RUN-NONINTERACTIVE image
                        (if gimp-3? (vector (layer-of image)) (layer-of image))
                        "restore"))

; The middle of each at 100 %, with BEFORE on the left.
(define (save-pair before after)
  (let* ((full-width (width-of before))
         (full-height (height-of before))
         (width (min full-width largest-side))
         (height (min full-height largest-side))
         (pair (car (gimp-image-new (+ width gap width) height RGB))))
    (for-each
     (lambda (image left)
       (gimp-image-crop image width height
                        (quotient (- full-width width) 2)
                        (quotient (- full-height height) 2))
       (let ((half (car (gimp-layer-new-from-drawable (layer-of image) pair))))
         (gimp-image-insert-layer pair half 0 0)
         (gimp-layer-set-offsets half left 0)))
     (list before after)
     (list 0 (+ width gap)))
    (save-flat pair (getenv "PAIR"))))

(define (compare-files)
  (save-pair (load-flat (getenv "BEFORE")) (load-flat (getenv "AFTER"))))

(define (restore-sample)
  (let ((before (load-flat (getenv "BEFORE"))))
    (add-noise before 0.12)
    (let ((after (car (gimp-image-duplicate before))))
      (restore after)
      (save-pair before after))))
