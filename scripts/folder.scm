; Every TIFF in a folder.  With this file in GIMP's scripts folder:
;
;   gimp -i -b '(anneal-example-folder "scans" "restored")' -b '(gimp-quit 0)'
;
; The quit has a -b of its own, so that it is reached after an error too.
(define (anneal-example-folder from to)
  (plug-in-anneal-batch RUN-NONINTERACTIVE
                        (string-append from DIR-SEPARATOR "*.tif*")
                        to
                        "dust | restore"))
