<!DOCTYPE html><html><body><main>
