checkout = ../..
include $(checkout)/certs/library.mk
