; Every TIFF in a folder.  With this file in GIMP's scripts folder:
;
;   gimp -i --quit --batch-interpreter=plug-in-script-fu-eval \
;     -b '(anneal-example-folder "scans" "restored")'
(define (anneal-example-folder from to)
  (plug-in-anneal-batch #:run-mode RUN-NONINTERACTIVE
                        #:input-glob (string-append from DIR-SEPARATOR "*.tif*")
                        #:output-folder to
                        #:recipe "dust | restore"))
