; SPDX-License-Identifier: GPL-3.0-or-later
; Loads and saves for Flowpaint, in GIMP 2.10 or 3. The current folder is the job's own, and its
; file "names" has three lines: the name of the input there, that of the output, and the folder's URI.
; If there is an "own.icc", it has been taken out of the input. A "stand-in.icc" is for the output.

(define gimp-2? (char=? (string-ref (car (gimp-version)) 0) #\2))

(define (read-line port)
  (let loop ((characters '()))
    (let ((character (read-char port)))
      (if (char=? character #\newline)
          (list->string (reverse characters))
          (loop (cons character characters))))))

(define names (open-input-file "names"))
(define input (read-line names))
(define output (read-line names))
(define folder (read-line names))

(define (write-file name text)
  (let ((port (open-output-file name)))
    (display text port)
    (close-output-port port)))

(define (elements result) (vector->list (if gimp-2? (cadr result) (car result))))
(define (layers image) (elements (gimp-image-get-layers image)))
(define (width image) (car ((if gimp-2? gimp-image-width gimp-image-get-width) image)))
(define (height image) (car ((if gimp-2? gimp-image-height gimp-image-get-height) image)))
(define (yes? result) (= (car result) TRUE))
(define (hide layer) (gimp-item-set-visible layer FALSE))

; GIMP 2.10 takes a URI here, and GIMP 3 a path.
(define (assign-profile image name)
  (if (file-exists? name)
      (gimp-image-set-color-profile-from-file image
                                              (if gimp-2? (string-append folder "/" name) name))))

; A picture that can take a layer of RGB, with nothing selected. Whatever GIMP has to say about the
; file lies between two marks.
(define (open name)
  (gimp-message "flowpaint-mark")
  (let ((image (car (if gimp-2?
                        (gimp-file-load RUN-NONINTERACTIVE name name)
                        (gimp-file-load RUN-NONINTERACTIVE name)))))
    (gimp-message "flowpaint-mark")
    (gimp-image-undo-disable image)
    (if (string=? name input) (assign-profile image "own.icc"))
    (let ((floating (car (gimp-image-get-floating-sel image))))
      (if (> floating 0) (gimp-floating-sel-anchor floating)))
    (gimp-selection-none image)
    (if (yes? (gimp-drawable-is-indexed (car (layers image)))) (gimp-image-convert-rgb image))
    image))

(define (save image name)
  (if gimp-2?
      (gimp-file-save RUN-NONINTERACTIVE image (car (layers image)) name name)
      (gimp-file-save RUN-NONINTERACTIVE image name -1)))

(define (save-output image)
  (assign-profile image "stand-in.icc")
  (save image output))

; For a script, GIMP 3 ignores the preferences that ask for the profile and the metadata.
(define (save-tiff image name)
  (if gimp-2?
      (save image name)
      ; GIMP 2.10 could not read the names of arguments.
      (eval (read (open-input-string "(file-tiff-export #:image image #:file name #:options -1
                     #:include-color-profile TRUE #:include-thumbnail FALSE
                     #:include-exif TRUE #:include-xmp TRUE #:include-iptc TRUE)"))
            (current-environment))))

; Whether the bottom layer hides the checkerboard everywhere.
(define (opaque? image)
  (let* ((layer (car (reverse (layers image))))
         (corner ((if gimp-2? gimp-drawable-offsets gimp-drawable-get-offsets) layer)))
    (and (yes? (gimp-item-get-visible layer))
         (not (yes? (gimp-drawable-has-alpha layer)))
         (< (car (gimp-layer-get-mask layer)) 1)
         (= (car (gimp-layer-get-opacity layer)) 100)
         (<= (car corner) 0)
         (<= (cadr corner) 0)
         (>= (+ (car corner) (car ((if gimp-2? gimp-drawable-width gimp-drawable-get-width) layer)))
             (width image))
         (>= (+ (cadr corner)
                (car ((if gimp-2? gimp-drawable-height gimp-drawable-get-height) layer)))
             (height image)))))

; Saves what the input shows.
(define (read-input most-pixels)
  (let* ((image (open input))
         (old (layers image))
         (flat? (opaque? image)))
    (write-file "size" (list (width image) (height image)))
    (if (<= (* 1.0 (width image) (height image)) most-pixels)
        (let ((shown (car (gimp-layer-new-from-visible image image "Flowpaint"))))
          (gimp-image-insert-layer image shown 0 0)
          (if flat? (gimp-layer-flatten shown))
          (for-each (lambda (layer) (gimp-image-remove-layer image layer)) old)
          (save-tiff image "read.tif")))))

(define (write-result) (save-output (open "result.tif")))

(define (write-bilevel)
  (let ((image (open "result.tif")))
    (gimp-image-convert-indexed image CONVERT-DITHER-FS CONVERT-PALETTE-MONO 2 FALSE FALSE "")
    (save-output image)))

(define (write-over-layers)
  (let* ((image (open input))
         (result (car (gimp-file-load-layer RUN-NONINTERACTIVE image "result.tif"))))
    (for-each hide (layers image))
    (gimp-image-insert-layer image result 0 0)
    (gimp-item-set-name result "Flowpaint")
    (save-output image)))

; The same in a new picture, which has none of the input's metadata.
(define (write-over-bare-layers)
  (let ((image (open "result.tif")))
    (gimp-item-set-name (car (layers image)) "Flowpaint")
    (for-each (lambda (layer)
                (let ((copy (car (gimp-layer-new-from-drawable layer image))))
                  (gimp-image-insert-layer image copy 0 1)
                  (gimp-item-set-name copy (car (gimp-item-get-name layer)))
                  (hide copy)))
              (reverse (layers (open input))))
    (if gimp-2?
        (gimp-image-set-active-layer image (car (layers image)))
        (gimp-image-set-selected-layers image (vector (car (layers image)))))
    (save-output image)))

; GIMP exits with 0 whatever happens, and after an error would not exit at all.
(define (attempt task)
  (call/cc (lambda (return)
             (set! *error-hook* (lambda message (write-file "error" (car message)) (return #f)))
             (task)
             (write-file "done" "")))
  (gimp-quit TRUE))
