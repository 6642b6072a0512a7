; Quickstart's last stage.  The file names come in the environment, so that none
; of their characters can be taken for Scheme.

(define largest-side 900)
(define gap 8)

(define (load-flat path)
  (let ((image (car (gimp-file-load RUN-NONINTERACTIVE path path))))
    (gimp-image-flatten image)
    image))

(define (layer-of image)
  (car (gimp-image-get-active-layer image)))

; The middle of each at 100 %, with BEFORE on the left.
(define (save-pair before after)
  (let* ((full-width (car (gimp-image-width before)))
         (full-height (car (gimp-image-height before)))
         (width (min full-width largest-side))
         (height (min full-height largest-side))
         (pair (car (gimp-image-new (+ width gap width) height RGB)))
         (path (getenv "PAIR")))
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
    (gimp-file-save RUN-NONINTERACTIVE pair (car (gimp-image-flatten pair))
                    path path)))

(define (compare-files)
  (save-pair (load-flat (getenv "BEFORE")) (load-flat (getenv "AFTER"))))

(define (restore-sample)
  (let ((before (load-flat (getenv "BEFORE"))))
    (plug-in-rgb-noise RUN-NONINTERACTIVE before (layer-of before)
                       TRUE FALSE 0.12 0.12 0.12 0)
    (let ((after (car (gimp-image-duplicate before))))
      (plug-in-anneal-apply RUN-NONINTERACTIVE after (layer-of after) "restore")
      (save-pair before after))))
