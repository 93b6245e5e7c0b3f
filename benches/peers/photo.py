"""Gaussian noise on a photograph, as a user of OpenCV would write it."""

import sys

import cv2
import numpy as np

picture = cv2.imread(sys.argv[1])
noise = np.empty(picture.shape, np.int16)
cv2.randn(noise, (0, 0, 0), (10, 10, 10))
cv2.imwrite(sys.argv[2], cv2.add(picture, noise, dtype=cv2.CV_8U))
