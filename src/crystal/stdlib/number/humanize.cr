# Numbers written for people to read.
