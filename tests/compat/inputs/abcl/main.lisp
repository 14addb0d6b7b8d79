(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(format t "~a ~r ~a~%" (fib 15) 1234 (expt 3/2 40))
(format t "~a~%" (handler-case (/ 1 0) (division-by-zero () "caught")))
